from tanpan.cli import main

main()
