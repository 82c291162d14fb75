"""genkai specimen."""

from pathlib import Path
from typing import Annotated, Any

import typer

from genkai.cli.options import SHOWING, argument, command, option
from genkai.cli.running import Run
from genkai.common.errors import Location, refusal


def register(app: typer.Typer) -> None:
    command(app, "specimen", specimen, *SHOWING, "force")


def _option(name: str, metavar: str | None = None) -> Any:
    return option(f"--{name.replace('_', '-')}", f"specimen.help_{name}", metavar)


# Numbers come as text, so that 1.82m is understood and a mistake is told in the user's language.
def specimen(
    run: Run,
    records: Annotated[list[Path] | None, argument("RECORD", "specimen.help_records")] = None,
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
) -> None:
    options = {name: value for name, value in locals().items() if name not in ("run", "records", "curve")}

    from genkai.companions.specimen.curve_file import CURVE_SUFFIXES, write_curve
    from genkai.companions.specimen.run import evaluate_specimens

    result = evaluate_specimens(records or (), tables=run.tables_folder, **options)
    # Every refusal comes before the first file is written.
    run.protect(result.files)
    run.check_target(curve, CURVE_SUFFIXES)
    if run.plot is not None and not any(item.construction for item in result.specimens):
        raise refusal(Location(key="--plot"), "specimen.records_only")
    house_curve = curve and result.to_curve(result.settings.curve_name or curve.stem, run.lang)
    run.show(result, "genkai.companions.specimen")
    if curve and house_curve:
        write_curve(house_curve, curve, run.lang)
        run.announce([curve])
        run.tell(f"specimen.use_{curve.suffix.lower()[1:]}", file=curve.name, name=house_curve.name)
        if house_curve.estimated:
            run.tell("specimen.curve_estimated")
