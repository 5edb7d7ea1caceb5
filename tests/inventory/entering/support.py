"""Short ways to open the grid and an entry's form, and to type into them."""

from inventory.compilation.addresses import entry_url
from inventory.entering.forms.grid import row_id
from tests.forms import OpenPage
from tests.support import inventory_of


def grid(client, sector="energy"):
    return OpenPage(client, inventory_of().url("data", sector), "grid")


def entry(client, key):
    return OpenPage(client, entry_url(inventory_of(), key), "entry")


def cells(key, **typed):
    return {f"{row_id(key)}-{name.replace('_', '-', 1)}": value for name, value in typed.items()}
