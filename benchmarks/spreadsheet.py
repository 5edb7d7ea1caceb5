"""Run by the Python that has LibreOffice's `uno`: prints the median seconds to load and recalculate a workbook."""

import os
import statistics
import sys
import time

import uno
from com.sun.star.beans import PropertyValue
from com.sun.star.connection import NoConnectException

pipe, address = sys.argv[1:]
local = uno.getComponentContext()
resolver = local.ServiceManager.createInstanceWithContext("com.sun.star.bridge.UnoUrlResolver", local)
for _ in range(300):
    try:
        context = resolver.resolve(f"uno:pipe,name={pipe};urp;StarOffice.ComponentContext")
        break
    except NoConnectException:
        time.sleep(0.2)
desktop, seconds = context.ServiceManager.createInstanceWithContext("com.sun.star.frame.Desktop", context), []
for _ in range(6):
    start = time.perf_counter()
    book = desktop.loadComponentFromURL(address, "_blank", 0, (PropertyValue(Name="Hidden", Value=True),))
    book.calculateAll()
    seconds.append(time.perf_counter() - start)
    book.close(True)
print(statistics.median(seconds[1:]), flush=True)
desktop.terminate()
os._exit(0)  # the bridge can crash while Python shuts down
