"""Real `tanpan` processes, for tests and benchmarks."""

import os
import re
import shlex
import shutil
import subprocess
import sys
import time
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

TANPAN = (sys.executable, "-m", "tanpan")
_UNUSED_FEATURES = (
    # With these, each new window starts processes for an address bar that no test has.
    "InitialWebUI,PreloadTopChromeWebUI,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup,WebUIOmniboxPopup,WebUIReloadButton",
    "SpareRendererForSitePerProcess",
    # Playwright turns these off too, but Chromium heeds only the last such flag.
    "AimEnabled,AvoidUnnecessaryBeforeUnloadCheckSync,DestroyProfileOnBrowserClose,HttpsUpgrades,LensOverlay,MediaRouter",
    "NetworkTimeServiceQuerying,OptimizationHints,PaintHolding,PreconnectToSearch,ThirdPartyStoragePartitioning,Translate",
)
CHROMIUM_FLAGS = ["--disable-quic", "--disable-gpu", f"--disable-features={','.join(_UNUSED_FEATURES)}"]


def environment(home, **more):
    foreign = ("TANPAN_", "DATABASE_URL", "REDIS_URL", "DJANGO_", "PYTHONPATH")
    inherited = {name: value for name, value in os.environ.items() if not name.startswith(foreign)}
    # The demo opens the browser that BROWSER names. This one succeeds at once, so no other is tried.
    inherited |= {"TANPAN_TAIPOWER_URL": "off", "TANPAN_FACILITIES_URL": "off"}  # no test may reach a publisher
    return inherited | {"TANPAN_HOME": str(home), "BROWSER": f"{shlex.quote(sys.executable)} -c pass %s"} | more


def run(env, *arguments, command=TANPAN, **more):
    return subprocess.run(
        [*command, *map(str, arguments)],
        env=env,
        capture_output=True,
        encoding="utf-8",
        timeout=600,
        check=False,
        **more,
    )


def wait_for(condition, seconds=300):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "Gave up waiting"
        time.sleep(0.05)
    return found


@contextmanager
def running(env, log, *command, **more):
    with log.open("wb") as output:
        process = subprocess.Popen(list(map(str, command)), env=env, stdout=output, stderr=subprocess.STDOUT, **more)
        try:
            yield process
        finally:
            process.terminate()
            try:
                process.wait(20)
            except subprocess.TimeoutExpired:
                process.kill()


@dataclass
class Server:
    process: subprocess.Popen
    log: Path
    env: dict

    def printed(self, pattern, seconds=300):
        def found():
            text = self.log.read_text(encoding="utf-8", errors="replace")
            assert self.process.poll() is None, text
            return re.search(pattern, text)

        return wait_for(found, seconds)[1]

    @property
    def url(self):
        return self.printed(r"running at (\S+)/\s")

    @property
    def password(self):
        return self.printed(r"Password: (\S+)\s")


@contextmanager
def serving(env, *arguments, command=TANPAN, **more):
    home = Path(env["TANPAN_HOME"])
    home.mkdir(exist_ok=True)
    with running(env, home / "serve.log", *command, "serve", "--port", "0", *arguments, **more) as process:
        yield Server(process, home / "serve.log", env)


def chromium():
    names = (os.environ.get("TANPAN_TEST_CHROMIUM", ""), "chromium", "chromium-browser", "google-chrome")
    return next((path for name in names if name and (path := shutil.which(name))), None)


@contextmanager
def launched_browser():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium(), args=CHROMIUM_FLAGS)
        yield browser
        browser.close()


def sign_in(page, server, username):
    page.goto(f"{server.url}/sign-in/")
    page.fill("[name=username]", username)
    page.fill("[name=password]", server.password)
    page.click("button.primary")
    page.wait_for_url(f"{server.url}/")
