"""genkai check."""

import time
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Annotated

import typer

from genkai.cli.shared import (
    EXIT_BAD_INPUT,
    EXIT_NOT_PASSED,
    JsonOption,
    LangOption,
    PlotOption,
    ReportOption,
    StrictOption,
    TablesOption,
    announce,
    check_report_target,
    help_text,
    running,
    show_problems,
)
from genkai.common.errors import InputError, Location, refusal
from genkai.common.files.watching import Stamps, stamps, wait_for_save
from genkai.common.output.console import Terminal, print_json, styled
from genkai.common.text import Lang, say


def register(app: typer.Typer) -> None:
    app.command("check", help=help_text("common.help_check"))(check)


def check(
    houses: Annotated[list[Path], typer.Argument(metavar="HOUSE", help=help_text("cli.check_houses"))],
    as_json: JsonOption = False,
    report: ReportOption = None,
    plot: PlotOption = None,
    strict: StrictOption = False,
    watch: Annotated[bool, typer.Option("--watch", help=help_text("cli.check_watch"))] = False,
    tables: TablesOption = None,
    language: LangOption = None,
) -> None:
    with running(language) as lang:
        # *.xlsx also matches the lock file of a workbook that is open in Excel.
        paths = [path for path in houses if not path.name.startswith("~$")] or houses
        check_report_target(report, houses)
        if plot is not None and paths[1:]:
            raise refusal(Location(key="--plot"), "cli.plot_one_house")
        run = _Run(paths, tables, as_json, report, plot, strict, lang)
        raise typer.Exit(run.watch() if watch else run.once())


@dataclass
class _Run:
    paths: list[Path]
    tables: Path | None
    as_json: bool
    report: Path | None
    plot: Path | None
    strict: bool
    lang: Lang
    included: Stamps = field(default_factory=dict)
    """The CSV files that the house named when it was last read."""

    def once(self) -> int:
        """Returns the exit status."""
        return self._several() if self.paths[1:] else self._one()

    def watch(self) -> int:
        """Runs again after every save, until Ctrl-C. Returns the last run's exit status."""
        terminal, status = Terminal(self.lang, stderr=True), 0
        with suppress(KeyboardInterrupt):
            while True:
                seen = stamps([*self.paths, *(self.tables.glob("*.csv") if self.tables else ())])
                terminal.console.clear()
                try:
                    status = self.once()
                except InputError as error:
                    show_problems(error, self.lang)
                    status = EXIT_BAD_INPUT
                    if error.partial is not None:
                        self.included = stamps(map(Path, error.partial.origin.files))
                terminal.line(styled(say("cli.watching", self.lang, time=time.strftime("%H:%M:%S")), "dim"))
                wait_for_save(self.included | seen)
        return status

    def _one(self) -> int:
        from genkai.design.tables import load_tables
        from genkai.diagnosis.run import check, load_for_check
        from genkai.report.terminal import show

        self.included = stamps(self.included)
        tables = load_tables(self.tables)
        house = load_for_check(self.paths[0], tables)
        self.included = stamps(map(Path, house.origin.files))
        result = check(house, tables)
        if self.as_json:
            print_json(result.to_dict(self.lang))
        else:
            show(result, Terminal(self.lang))
        if self.report is not None:
            from genkai.report.workbook import write_report

            write_report(result, self.report, self.lang)
            announce([self.report], self.lang)
        if self.plot is not None:
            from genkai.common.output.pictures import save_pictures
            from genkai.report.pictures import drawings

            announce(save_pictures(self.plot, drawings(result, self.lang)), self.lang)
        return EXIT_NOT_PASSED if self.strict and result.verdict != "pass" else 0

    def _several(self) -> int:
        from rich.progress import track

        from genkai.report.comparison.run import outcomes
        from genkai.report.comparison.terminal import show
        from genkai.report.comparison.workbook import write_report

        console, title = Terminal(self.lang, stderr=True).console, say("cli.checking", self.lang)
        pending = outcomes(self.paths, self.tables)
        houses = list(
            track(pending, title, len(self.paths), console=console, transient=True, disable=not console.is_terminal)
        )
        if self.as_json:
            print_json({"format": 1, "houses": [house.to_dict(self.lang) for house in houses]})
        else:
            show(houses, Terminal(self.lang))
        if problems := [item for house in houses for item in house.problems]:
            show_problems(InputError(problems), self.lang, headline="cli.some_bad_files")
        if self.report is not None:
            write_report(houses, self.report, self.lang)
            announce([self.report], self.lang)
        if problems:
            return EXIT_BAD_INPUT
        return EXIT_NOT_PASSED if self.strict and any(house.verdict != "pass" for house in houses) else 0
