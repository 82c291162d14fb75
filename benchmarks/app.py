"""How soon the app answers, in Chromium. Run: python benchmarks/app.py"""

import shutil
import statistics
import sys
import tempfile
import time
from pathlib import Path

from measure import show

from genkai.common.resources import TEMPLATES_DIR

sys.path.insert(0, str(Path(__file__).parent.parent))
from tests.browsing import Server, User, chromium

OPENINGS = [(2955, 1970), (2955, 3940), (2955, 7880), (4925, 7880), (4925, 0)]
# From the button's release until the frame with the answer has been painted.
WATCH = """() => {
    window.times = [];
    addEventListener("pointerup", (event) => (window.released = event.timeStamp), true);
    const note = () => times.push(performance.now() - released);
    new MutationObserver(() => requestAnimationFrame(() => setTimeout(note)))
        .observe(document.querySelector(".board"), { attributeFilter: ["data-edits"] });
}"""


def clicks_ms(user: User) -> list[float]:
    """Each click changes a bay, and with it the margins."""
    user.page.evaluate(WATCH)
    for tool in ("wall", "hanging") * 2:
        user.pick("tool", tool)
        for point in OPENINGS:
            before = user.page.locator(".right").inner_html()
            user.page.mouse.move(*user.pixel(point))
            time.sleep(0.3)
            user.page.mouse.down()
            user.page.mouse.up()
            time.sleep(0.8)  # polling the page would take a core from it
            user.page.wait_for_function("!document.querySelector('.is-waiting')")
            assert user.page.locator(".right").inner_html() != before
    return user.page.evaluate("times")


def main() -> None:
    starts = []
    with chromium() as browser:
        for is_last in (False, False, True):
            with tempfile.TemporaryDirectory() as folder:
                house, started = shutil.copy(TEMPLATES_DIR / "townhouse.toml", folder), time.perf_counter()
                server = Server(folder, house)
                try:
                    user = User(browser, server)
                    user.part("1F/X1-Y1").first.wait_for()
                    starts.append(time.perf_counter() - started)
                    times = clicks_ms(user) if is_last else []
                    user.page.close()
                finally:
                    server.kill()
    show("`app`: command to first drawing, `townhouse`, median of 3", statistics.median(starts), "s", 5)
    show(f"`app`: click to new verdict, median of {len(times)}", statistics.median(times), "ms", 200)
    show("`app`: the slowest of those clicks", max(times), "ms")


if __name__ == "__main__":
    main()
