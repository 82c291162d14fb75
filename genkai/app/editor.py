"""What the one user is doing: the open house, the view, the tool and the selection."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any

from genkai.app.jobs import Job
from genkai.app.tools import TOOLS
from genkai.app.underlays import Pictures
from genkai.app.workspace import Outcome, Workspace
from genkai.building.plan import Part, Plan, plan_of
from genkai.common.findings import Finding
from genkai.common.text import Lang, say
from genkai.design.tables import Tables
from genkai.house.model import House


@dataclass
class View:
    """All that starts anew with another house."""

    storey: int = 1
    line: str | None = None
    """Whose elevation is shown in place of the plan."""
    tool: str = "select"
    is_fine: bool = False
    """Whether the pointer also stops at each half module."""
    selection: tuple[str, ...] = ()
    grid_line: tuple[int, str] | None = None
    new_axis: int = 0
    spotted: tuple[Finding, ...] = ()
    unfolded: tuple[str, str] | None = None
    """The code and kind of the findings that are listed in full."""
    tab: str = "results"
    is_new: bool = False
    """Whether its floors and its roof may still be those that the start page laid over the whole grid."""
    preview: int | None = None
    """The index of the retrofit plan that is shown in place of the house."""
    clicks: list[tuple[float, float]] | None = None
    """While an underlay is being placed."""
    opacity: float = 0.65
    jobs: dict[str, Job] = field(default_factory=dict)
    presets: dict[str, dict[str, Any]] = field(default_factory=lambda: {k: dict(it.first) for k, it in TOOLS.items()})


@dataclass
class Editor:
    """It outlives a page, so a reload loses nothing."""

    tables: Tables
    lang: Lang
    work: Workspace
    view: View = field(default_factory=View)
    pictures: Pictures = field(default_factory=Pictures)
    retire: Callable[[], None] | None = None
    """Shuts the page that is showing it, when another opens."""

    def say(self, key: str, /, **values: Any) -> str:
        return say(f"app.{key}", self.lang, **values)

    @property
    def house(self) -> House:
        return self.work.house

    @property
    def plan(self) -> Plan:
        assert self.work.outcome.plan
        return self.work.outcome.plan

    @property
    def can_draw(self) -> bool:
        return self.work.outcome.plan is not None and bool(self.house.storeys)

    @property
    def previewed(self) -> Any:
        """The retrofit plan on show, if any."""
        job, index = self.job("retrofit"), self.view.preview
        if job is None or job.result is None or index is None:
            return None
        return (job.result.offered or (job.result.best_attempt,))[index]

    @property
    def shown(self) -> Outcome:
        plan = self.previewed
        return self.work.outcome if plan is None else Outcome(plan_of(plan.diagnosis.house), plan.diagnosis)

    @property
    def selected(self) -> list[Part]:
        parts = self.plan.parts if self.can_draw else {}
        return [parts[name] for name in self.view.selection if name in parts]

    def job(self, name: str) -> Job | None:
        """Only while the house is the one that it was run on."""
        job = self.view.jobs.get(name)
        return job if job and job.text == self.work.text else None

    def open(self, work: Workspace) -> None:
        for job in self.view.jobs.values():
            job.cancel()
        self.work, self.view = work, View()

    def select(self, names: Iterable[str]) -> None:
        self.view.selection, self.view.grid_line, self.view.spotted = tuple(dict.fromkeys(names)), None, ()

    def pick_tool(self, name: str) -> None:
        if name == "select" or self.can_draw:
            self.view.tool, self.view.clicks, self.view.preview = name, None, None
        if name != "select" and self.can_draw:
            self.view.line = None
            self.select(())

    def show_storey(self, storey: int) -> None:
        if 1 <= storey <= len(self.house.storeys):
            self.view.storey, self.view.line, self.view.clicks = storey, None, None
            self.select(())

    def show_line(self, line: str) -> None:
        self.view.line, self.view.tool, self.view.clicks, self.view.grid_line = line, "select", None, None

    def edit(self, house: House) -> None:
        """One undoable step. A selected part whose id changes with it stays selected."""
        kinds, before = {type(part) for part in self.selected}, set(self.plan.parts if self.can_draw else ())
        self.work.apply(house)
        if self.can_draw and len(self.selected) < len(self.view.selection):
            new = [name for name, part in self.plan.parts.items() if name not in before and type(part) in kinds]
            self.view.selection += tuple(new)
        self.settle()

    def step(self, *, back: bool) -> None:
        self.work.undo() if back else self.work.redo()
        self.settle()

    def settle(self) -> None:
        """Lets go of all that the house no longer has."""
        view = self.view
        view.selection, view.spotted, view.preview = tuple(part.id for part in self.selected), (), None
        view.storey = max(1, min(view.storey, len(self.house.storeys)))
        if not self.can_draw:
            view.tool, view.line, view.grid_line = "select", None, None
        elif not any(bay.line == view.line for bay in self.plan.bays):
            view.line = None
        if view.grid_line and view.grid_line[1] not in self.plan.grid.lines[view.grid_line[0]]:
            view.grid_line = None
        for name, job in view.jobs.items():
            if job.is_running and self.job(name) is None:
                job.cancel()
                job.text = ""
