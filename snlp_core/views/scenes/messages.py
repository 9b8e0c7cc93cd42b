"""The messages between Python and the widgets. They are plain JSON: no NumPy values, and no infinity.

The JavaScript file that takes each one explains its keys.
"""

from typing import Any, Literal, NotRequired, TypedDict

Bounds = list[float]
"""West, south, east and north."""
Flat = list[float]
"""Points as x, y, x, y."""


class Shapes(TypedDict, total=False):
    """For `footprints.js`: how each footprint departs from a disc of the common radius."""

    radii: list[float]
    fans: list[Flat]


class Look(Shapes, total=False):
    watchers: int
    rings: list[Flat]
    radius: float
    size: float
    sizes: list[float]
    fill: float
    stroke: float
    dashed: bool
    shape: str
    texts: list[str]
    lift: float
    dodges: bool
    shares: list[float]
    cameFrom: Flat
    within: Flat


class MapLayer(Look):
    """For `layers.js`."""

    kind: str
    label: str
    tone: NotRequired[str]
    xy: NotRequired[Flat]


class SceneFrame(TypedDict):
    name: str
    caption: str
    layers: list[MapLayer]
    notable: bool
    spoken: str


class Tips(TypedDict):
    xy: Flat
    texts: list[str]


class ProgressCurves(TypedDict):
    lifetime: list[float]
    bound: list[float]
    unit: str


class Placement(TypedDict):
    """For `placement.js`."""

    picture: str
    topLeft: list[float]
    topRight: list[float]
    aspect: float


class TileServer(TypedDict):
    """For `tiles.js`."""

    address: str
    host: str
    credit: str
    creditLink: str


class Beneath(TypedDict, total=False):
    """For `underlay.js`. Only the app adds `tiles`."""

    centre: list[float]
    tiles: TileServer
    backdrop: Placement
    source: str


class GridPointLoads(TypedDict):
    """For `loads.js`."""

    xy: Flat
    extras: list[list[int]]
    partitionOf: list[int]
    most: int
    cell: str
    range: float


class FarView(TypedDict):
    """For `insets.js`."""

    title: str
    bounds: Bounds
    width: float
    layers: list[MapLayer]


class Snapped(TypedDict):
    delta: float
    step: float
    caption: str
    gridPoints: Flat
    gridPointOf: list[int]
    merged: list[int]
    pooled: list[float]
    sum: str
    layers: list[MapLayer]


class Dial(TypedDict):
    """For `snap_stage.js`."""

    stops: list[Snapped]
    stop: int
    sensors: Flat
    chosen: int
    range: float


class SceneOptions(TypedDict, total=False):
    bounds: Bounds
    frame: int
    tips: Tips | None
    curves: ProgressCurves
    handle: Flat
    clickable: bool
    plays: bool
    secondsAFrame: float
    durations: list[float]
    timeUnit: str
    loads: GridPointLoads
    farView: FarView
    dial: Dial


class Scene(SceneOptions):
    """For `stage.js`."""

    widget: Literal["stage", "snap"]
    beneath: Beneath
    description: str
    unit: str
    under: list[MapLayer]
    over: list[MapLayer]
    frames: list[SceneFrame]
    identity: str


class Phase(TypedDict):
    start: float
    name: str
    layers: list[MapLayer]


class ShareSteps(TypedDict):
    """`values[i]` is watched from `times[i]` on."""

    times: list[float]
    values: list[float]


class DutyTable(TypedDict):
    """For `playback.js`."""

    first: list[int]
    starts: list[int]
    ends: list[int]
    rates: list[float]
    ranks: list[int]
    hops: list[int]
    messages: list[int]


class Mishaps(TypedDict):
    """For `playback.js`."""

    deaths: list[float | None]
    hasFailed: list[bool]
    gaps: list[list[float]]


class PlayedRun(TypedDict):
    """For `playback.js`."""

    title: str
    lifetime: float
    radius: float
    first: list[int]
    starts: list[int]
    ends: list[int]
    times: list[float]
    phases: list[Phase]
    afterwards: list[MapLayer]
    inReach: NotRequired[list[int]]
    shares: NotRequired[ShareSteps]
    seenBy: NotRequired[list[list[int]]]
    duties: NotRequired[DutyTable]
    mishaps: NotRequired[Mishaps]


class PlayedHardware(TypedDict):
    """For `playback.js`."""

    sleep: list[float]
    reserve: float
    warmUp: float


class Sliders(TypedDict):
    basis: str
    """Stands for the site and all other settings."""
    epsilon: float
    delta: float


class Show(TypedDict):
    """For `player.js`."""

    widget: Literal["player"]
    beneath: Beneath
    identity: str
    description: str
    bounds: Bounds
    unit: str
    timeUnit: str
    ids: list[str]
    sensors: Flat
    batteries: list[float]
    rings: list[Flat]
    targets: Flat
    shapes: Shapes
    levels: list[float]
    nearestSinks: Flat
    watchers: int
    extent: float
    under: list[MapLayer]
    over: list[MapLayer]
    runs: list[PlayedRun]
    marks: list[MapLayer]
    hardware: NotRequired[PlayedHardware]
    startAt: NotRequired[float | None]
    sliders: NotRequired[Sliders]


class ShowAhead(TypedDict):
    """What another ε or δ changes in a show."""

    sliders: Sliders
    identity: str
    runs: list[PlayedRun]


class AheadDelivery(TypedDict):
    """For `ahead.js`."""

    widget: Literal["ahead"]
    shows: list[ShowAhead]


class SiteDraft(TypedDict):
    """For `drawing.js`. A sensor is a row of the table of sensors, with its place under `at`."""

    sensors: list[dict[str, Any]]
    parts: list[list[list[list[float]]]]
    targets: list[list[float]]
    watch: Literal["area", "targets"]
    range: float
    bounds: Bounds
    rest: dict[str, Any]
    buildings: NotRequired[list[list[list[list[float]]]]]
    walls: NotRequired[list[list[list[float]]]]
    targetHeights: NotRequired[list[float]]
    sinks: NotRequired[list[list[float]]]
    backdrop: NotRequired[Placement]


class Sight(TypedDict):
    """For `shadows.js`."""

    watchers: int
    wallTolerance: float
    northPerX: float


class SiteState(TypedDict):
    id: str
    sample: str
    heard: int
    undo: str
    redo: str


class EditorBriefing(TypedDict):
    """For `editor.js`."""

    widget: Literal["editor"]
    beneath: Beneath
    sight: NotRequired[Sight]
    site: SiteState
    draft: SiteDraft
    hull: list[Flat]
    routes: list[MapLayer]
    over: list[MapLayer]
    unit: str
    description: str


class DualityBriefing(TypedDict):
    """For `duality.js`."""

    widget: Literal["duality"]
    revision: str
    description: str
    bounds: Bounds
    unit: str
    names: list[str]
    xy: Flat
    watchers: list[list[int]]
    covers: list[list[int]]
    durations: list[float]
    prices: list[float]
    chosen: list[int]
    revealed: bool


class HeatAxis(TypedDict):
    title: str
    values: list[float]


class HeatCell(TypedDict):
    text: str
    shade: float


class HeatMeasure(TypedDict):
    key: str
    title: str
    hint: str
    tone: str
    ends: list[str]
    cells: list[list[HeatCell | None]]


class Idle(TypedDict):
    deltas: list[float]
    why: str


class Preview(TypedDict):
    caption: str
    bounds: Bounds
    layers: list[MapLayer]


class HeatMap(TypedDict):
    """For `sweep.js`."""

    widget: Literal["sweep"]
    site: str
    columns: HeatAxis
    rows: HeatAxis
    measures: list[HeatMeasure]
    summaries: list[list[str]]
    setting: list[float]
    isInUse: bool
    idle: list[Idle]
    unit: str
    ground: list[MapLayer]
    squares: list[Preview]
    grids: list[Preview]


class Bookmark(TypedDict):
    own: str
    lesson: str


class StoredSite(TypedDict):
    """For `shelf.js`."""

    id: str
    revision: str
    text: str


class SiteWrite(StoredSite, total=False):
    digest: str
    picture: str


class Holdings(TypedDict):
    """For `keeper.js`."""

    revisions: dict[str, str]
    writes: list[SiteWrite]
    forgotten: list[str]
    refused: list[str]


class ShellOrders(TypedDict):
    """For `shell.js`."""

    widget: Literal["shell"]
    visit: str
    heard: int
    holdings: Holdings | None
    bookmark: Bookmark | None
    presenting: bool
    touring: bool


Order = Scene | Show | AheadDelivery | EditorBriefing | DualityBriefing | HeatMap | ShellOrders

# What the widgets send back.


class Pick(TypedDict):
    x: float
    y: float


class FrameShown(TypedDict):
    frame: int


class Dialled(TypedDict):
    delta: float


class Rest(TypedDict):
    time: float | None
    """None while it plays."""


class Edit(TypedDict):
    """From `edits.js`."""

    added: list[dict[str, Any]]
    changed: list[dict[str, Any]]
    removed: list[str]
    shapes: dict[str, Any]


class SiteLetter(TypedDict):
    """It has an edit with its label, or travels through the history."""

    site: str
    sample: str
    edit: NotRequired[Edit]
    label: NotRequired[str]
    travel: NotRequired[int]


class Guess(TypedDict):
    revision: str
    prices: list[float]
    chosen: list[int]


class Use(TypedDict):
    epsilon: float
    delta: float


class Turn(TypedDict):
    by: int


class StorageNews(TypedDict):
    changed: list[StoredSite]
    forgotten: list[str]
    lacking: list[str]
    refused: list[str]


class Greeting(TypedDict):
    news: StorageNews
    bookmarks: list[Bookmark]
    isOwnBookmark: bool


class Letter(TypedDict):
    number: int
    to: str
    name: str
    value: Any


class Mail(TypedDict):
    """From `mailbox.js`."""

    visit: str
    heard: int
    greeting: Greeting | None
    letters: list[Letter]
