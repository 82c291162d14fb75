"""Takes the READMEs' pictures of the app, in Chromium. Run: python -m tools.screenshots"""

import tempfile

from genkai.common.text import LANGS
from tests.browsing import ROOT, Server, User, chromium


def photograph(user: User, name: str) -> None:
    user.page.mouse.move(683, 20)
    user.page.wait_for_timeout(1000)
    user.page.screenshot(path=ROOT / "docs" / "images" / name)


def main() -> None:
    with chromium() as browser, tempfile.TemporaryDirectory() as folder:
        for lang in LANGS:
            server = Server(folder, ROOT / "templates" / "townhouse.toml", "--lang", lang)
            try:
                user = User(browser, server)
                user.pick("tab", "retrofit")
                user.press("run_retrofit")
                user.page.locator(".plan button", has=user.page.locator(".ink-pass")).first.click()
                user.page.locator(".verdict.is-pass").wait_for()
                if lang == "en":
                    photograph(user, "app-retrofit.png")
                user.pick("tab", "results")
                photograph(user, f"app-{lang}.png")
            finally:
                server.kill()


if __name__ == "__main__":
    main()
