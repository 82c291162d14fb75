"""genkai specimen."""

from pathlib import Path
from typing import Annotated, Any

import typer

from genkai.cli.shared import (
    ForceOption,
    JsonOption,
    LangOption,
    PlotOption,
    ReportOption,
    TablesOption,
    announce,
    check_report_target,
    help_text,
    running,
)
from genkai.common.errors import Location, refusal
from genkai.common.files.saving import check_target
from genkai.common.output.console import Terminal, print_json
from genkai.common.text import say


def register(app: typer.Typer) -> None:
    app.command("specimen", help=help_text("common.help_specimen"))(specimen)


def _option(name: str, metavar: str | None = None) -> Any:
    return typer.Option(f"--{name.replace('_', '-')}", metavar=metavar, help=help_text(f"specimen.help_{name}"))


# Numbers come as text, so that 1.82m is understood and a mistake is told in the user's language.
def specimen(
    records: Annotated[
        list[Path] | None, typer.Argument(metavar="RECORD", help=help_text("specimen.help_records"))
    ] = None,
    kind: Annotated[str | None, _option("kind", "KIND")] = None,
    load_column: Annotated[str | None, _option("load_column", "NAME|N")] = None,
    drift_column: Annotated[str | None, _option("drift_column", "NAME|N")] = None,
    load_unit: Annotated[str | None, _option("load_unit", "UNIT")] = None,
    drift_unit: Annotated[str | None, _option("drift_unit", "UNIT")] = None,
    sheet: Annotated[str | None, _option("sheet", "NAME")] = None,
    height_mm: Annotated[str | None, _option("height_mm", "MM")] = None,
    length_mm: Annotated[str | None, _option("length_mm", "MM")] = None,
    side: Annotated[str | None, _option("side", "SIDE")] = None,
    spec_drift: Annotated[str | None, _option("spec_drift", "1/N")] = None,
    true_shear: Annotated[bool, _option("true_shear")] = False,
    alpha: Annotated[str | None, _option("alpha", "FACTOR")] = None,
    curve: Annotated[Path | None, _option("curve", "FILE")] = None,
    curve_basis: Annotated[str | None, _option("curve_basis", "BASIS")] = None,
    curve_name: Annotated[str | None, _option("curve_name", "NAME")] = None,
    frame_height_mm: Annotated[str | None, _option("frame_height_mm", "MM")] = None,
    arm_mm: Annotated[str | None, _option("arm_mm", "MM")] = None,
    face_mm: Annotated[str | None, _option("face_mm", "MM")] = None,
    bolts_mm: Annotated[str | None, _option("bolts_mm", "MM,...")] = None,
    screw_diameter_mm: Annotated[str | None, _option("screw_diameter_mm", "MM")] = None,
    specific_gravity: Annotated[str | None, _option("specific_gravity", "RHO")] = None,
    embedment_mm: Annotated[str | None, _option("embedment_mm", "MM")] = None,
    end_grain: Annotated[bool, _option("end_grain")] = False,
    as_json: JsonOption = False,
    report: ReportOption = None,
    plot: PlotOption = None,
    force: ForceOption = False,
    tables: TablesOption = None,
    language: LangOption = None,
) -> None:
    own = ("records", "curve", "as_json", "report", "plot", "force", "language")
    options = {name: value for name, value in locals().items() if name not in (*own, "own")}

    from genkai.companions.specimen.curve_file import CURVE_SUFFIXES, write_curve
    from genkai.companions.specimen.run import evaluate_specimens
    from genkai.companions.specimen.terminal import show_result

    with running(language) as lang:
        result = evaluate_specimens(records or (), **options)
        # Every refusal comes before the first file is written.
        check_report_target(report, result.files)
        if plot is not None and not any(item.construction for item in result.specimens):
            raise refusal(Location(key="--plot"), "specimen.records_only")
        written: list[Path] = []
        if curve is not None:
            check_target(curve, result.files, overwrite=force, suffixes=CURVE_SUFFIXES)
            house_curve = result.to_curve(result.settings.curve_name or curve.stem, lang)
        if plot is not None:
            from genkai.common.output.pictures import save_pictures
            from genkai.companions.specimen.pictures import drawings

            written += save_pictures(plot, drawings(result, lang))
        if report is not None:
            from genkai.companions.specimen.workbook import write_report

            write_report(result, report, lang)
            written.append(report)
        if curve is not None:
            write_curve(house_curve, curve, lang)
            written.append(curve)
        if as_json:
            print_json(result.to_dict(lang))
        else:
            show_result(result, lang)
        announce(written, lang)
        if curve is not None:
            notice = Terminal(lang, stderr=True)
            notice.line(say(f"specimen.use_{curve.suffix.lower()[1:]}", lang, file=curve.name, name=house_curve.name))
            if house_curve.estimated:
                notice.line(say("specimen.curve_estimated", lang))
