"""The highest concentration over position, wind direction and weather."""

from itertools import permutations, product
from typing import NamedTuple

import numpy as np

from bfsim.dispersion.gaussian import total_ug_m3
from bfsim.dispersion.inputs import FARTHEST_M, NEAREST_M, Source, Weather
from bfsim.dispersion.strips import from_wind_frame
from bfsim.units import Array, Value

_TURN_STEP_DEG = 6.0
_DISTANCES = 60
_MOST_ANCHORS = 6  # of many sources, the strongest in each weather lead the search
_STARTS = 10
_ROUNDS = 24
_ROOM = 1.25  # by which refining may raise a value of the coarse search


class Peak(NamedTuple):
    ug_m3: float
    weather: Weather  # with its direction
    east_m: float
    north_m: float


class _Trial(NamedTuple):
    """A receptor, placed downwind of a source so that it stays in that plume as the wind turns."""

    ug_m3: float
    weather: Weather
    anchor: Source
    place: Array  # the wind's direction in degrees, the logarithm of the distance, and the offset over the distance


def highest(sources: list[Source], weather: Weather, z_m: float) -> Peak:
    candidates = list(weather.candidates())
    alone = np.array([_peaks_alone(source, candidates, z_m) for source in sources])
    trials: list[_Trial] = []
    # Together the sources give no more than the sum of their own peaks, which rules out most weathers.
    for index in np.argsort(-alone.sum(axis=0), kind="stable"):
        if trials and _ROOM * alone[:, index].sum() <= trials[0].ug_m3:
            break
        anchors = [sources[number] for number in np.argsort(-alone[:, index], kind="stable")[:_MOST_ANCHORS]]
        trials = _best([*trials, *_coarse(sources, anchors, candidates[index], z_m)])
    peaks = (_refined(sources, trial, z_m) for trial in trials if _ROOM * trial.ug_m3 >= trials[0].ug_m3)
    return max(peaks, key=lambda peak: peak.ug_m3)


def _best(trials: list[_Trial]) -> list[_Trial]:
    return sorted(trials, key=lambda trial: -trial.ug_m3)[:_STARTS]


def _peaks_alone(source: Source, candidates: list[Weather], z_m: float) -> list[float]:
    """Roughly, in each weather. Where nothing rises, a stronger wind only dilutes."""
    peaks, lightest = [], {}
    for weather in candidates:
        stability, wind = weather.fixed
        if stability not in lightest or source.diameter_m or source.heat_release_mw:
            lightest[stability] = wind * _coarse([source], [source], weather, z_m)[0].ug_m3
        peaks.append(lightest[stability] / wind)
    return peaks


def directions_deg(anchors: list[Source], weather: Weather) -> Array:
    """Those that line sources up or run along one, and a fan that turns with the first of these."""
    lined_up = [
        np.degrees(np.arctan2(first.x_m - second.x_m, first.y_m - second.y_m))
        for first, second in permutations(anchors, 2)
        if (first.x_m, first.y_m) != (second.x_m, second.y_m)
    ]
    for source in anchors:
        if source.length_m:
            diagonal = np.degrees(np.arctan2(source.width_m, source.length_m))
            turns = product((0, 180), (0, diagonal, -diagonal, 90))
            lined_up += [source.bearing_deg + half + turn for half, turn in turns]
    if weather.has_direction or not lined_up:
        return np.array([weather.wind_from_deg])
    return np.concatenate([lined_up, lined_up[0] + np.arange(_TURN_STEP_DEG, 360, _TURN_STEP_DEG)])


def _coarse(sources: list[Source], anchors: list[Source], weather: Weather, z_m: float) -> list[_Trial]:
    """The best few receptors on the axes of the anchors' plumes, best first."""
    from_deg, trials = directions_deg(anchors, weather), []
    for anchor in {(item.x_m, item.y_m, item.length_m, item.nearest_m): item for item in anchors}.values():
        distance_m = np.geomspace(anchor.nearest_m, FARTHEST_M, _DISTANCES) * np.ones((len(from_deg), 1))
        offset_m = np.zeros(distance_m.shape)
        if anchor.length_m:
            distance_m, offset_m = _past_the_edge(anchor, from_deg, distance_m[0])
        turned = np.broadcast_to(from_deg[:, None], distance_m.shape)
        places = np.stack([turned, np.log(distance_m), offset_m / distance_m]).reshape(3, -1)
        values = total_ug_m3(sources, weather, *_position_m(anchor, places), places[0], z_m)
        by_direction = values.reshape(distance_m.shape)
        for row in np.argsort(-by_direction.max(axis=1), kind="stable")[:2]:
            index = row * distance_m.shape[1] + by_direction[row].argmax()
            trials.append(_Trial(values[index], weather, anchor, places[:, index]))
    return _best(trials)[: _STARTS // 2]


def _past_the_edge(source: Source, from_deg: Array, beyond_m: Array) -> tuple[Array, Array]:
    """Behind the middle of a line or area, and behind its downwind end."""
    turn = np.radians(from_deg - source.bearing_deg)[:, None]
    with np.errstate(divide="ignore"):
        edge_m = np.minimum(source.length_m / np.abs(np.cos(turn)), (source.width_m + 1e-3) / np.abs(np.sin(turn))) / 2
    to_the_end_m = 0.45 * source.length_m * np.sign(np.cos(turn))
    beyond_m = beyond_m[::2]
    distance_m = np.hstack([edge_m + beyond_m, to_the_end_m * np.cos(turn) + beyond_m])
    offset_m = np.hstack([0 * edge_m + 0 * beyond_m, to_the_end_m * np.sin(turn) + 0 * beyond_m])
    return np.clip(distance_m, NEAREST_M, FARTHEST_M), offset_m


def _position_m(anchor: Source, places: Array) -> tuple[Value, Value]:
    from_deg, log_distance, slope = places
    east, north = from_wind_frame(np.exp(log_distance), slope * np.exp(log_distance), from_deg)
    return anchor.x_m + east, anchor.y_m + north


def _refined(sources: list[Source], trial: _Trial, z_m: float) -> Peak:
    """A pattern search, which needs no gradient: the curves of spread have kinks."""
    value, weather, anchor, place = trial
    is_round = all(not item.length_m and (item.x_m, item.y_m) == (anchor.x_m, anchor.y_m) for item in sources)
    steps = np.array([0 if weather.has_direction or is_round else _TURN_STEP_DEG / 2, 0.2, 0 if is_round else 0.05])
    pattern = np.array(list(product(*((0, -1, 1, -0.4, 0.4) if step else (0,) for step in steps)))).T
    for _ in range(_ROUNDS):
        places = place[:, None] + steps[:, None] * pattern
        places[1] = places[1].clip(np.log(anchor.nearest_m), np.log(FARTHEST_M))
        values = total_ug_m3(sources, weather, *_position_m(anchor, places), places[0], z_m)
        best = int(values.argmax())
        place, value = places[:, best], float(values[best])
        steps = steps * np.where(np.abs(pattern[:, best]) == 1, 1.0, 0.6)
    east_m, north_m = _position_m(anchor, place)
    return Peak(value, weather.model_copy(update={"wind_from_deg": float(place[0] % 360)}), east_m, north_m)
