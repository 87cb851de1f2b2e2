"""What a column's name means, in English, Ukrainian and Russian (and in Italy's national file)."""

import re
from functools import lru_cache
from typing import NamedTuple


def _any_of(words: str) -> re.Pattern[str]:
    """Whole words; a star stands for any ending."""
    return re.compile("|".join(word.replace("*", r"\w*") for word in words.split()))


# Cases come last, because "fatal cases" are deaths.
_MEASURES = {
    "deaths": _any_of(
        "death* dead died deceased fatal fatalities смерт* помер* умер* летал* deceduti "
        "décès muertes fallecidos óbitos obitos todesfälle"
    ),
    "recovered": _any_of("recover* cured одуж* видуж* выздоров* вылеч* guariti"),
    "cases": _any_of(
        "case cases confirm* infected infections positive positives incidence випад* підтвердж* "
        "захвор* інфік* виявл* случа* подтвержд* заболе* зараж* заразил* инфицир* выявл* casi "
        "diagnoses diagnosed notifications casos fälle faelle"
    ),
}
_NEW = _any_of(
    "new newly daily weekly delta day week today increase incidence нов* добу день щоден* тижд* "
    "приріст neu neue nuevos nuovi сутки ежедн* недел* прирост"
)
_WEEKLY = _any_of("week weekly тижд* щотиж* недел* еженедел*")
_TOTAL = _any_of(
    "total totals tot cumulative cum cumul всього усього загал* разом накопич* наростаюч* "
    "кумулятив* всего итог* общ* накопл* нарастающ* totale"
)
_VALUE = _any_of("count counts number num value values кількість количество число значен*")
_FILLER = _any_of(
    "no n of per the by in reported covid covid19 19 people persons за на з с від от осіб людей "
    "чел человек підсумком dimessi"
)
_DATE = _any_of(
    "date day time datetime week month year period yearweek epiweek дата день тиждень неделя "
    "data datum"
)
_COUNTRY = _any_of("country countries location країна страна stato")
_PART = _any_of(
    "region province state oblast city town county district area place admin2 territory область "
    "регіон регион місто город район субъект regione bundesland nation municipality"
)
_CODE = _any_of("code iso iso2 iso3 fips код")
_NOT_PLACE = _any_of("who continent population date lat long населен*")
_CATEGORY = _any_of(
    "category type indicator metric measure variable status series показник показатель категор* тип"
)
_SUMMARY = _any_of(
    "total totals subtotal sum all overall всього усього разом сума всего итого сумма"
)
_WHOLE = _any_of(
    "world global worldwide national nationwide both alle gesamt insgesamt tous todos світ мир "
    "monde mundo mondo welt"
)
_MEASURE = _any_of("indicator metric measure variable disease unit season показник показатель")
_SUBJECT = _any_of("disease pathogen virus indicator metric показник показатель хвороба")
_VERDICT = _any_of("class classification status result definition")
_NO_CASE = re.compile(r"discarded|negative|not? (a )?case|non.?case|ruled out|excluded", re.I)
_START = _any_of("start* begin* commenc*")
_VERSION = _any_of("asof version issue revis* updated snapshot vintage published")
_LEVEL = _any_of("level tier type granularity aggregation resolution res рівень уровень")
_SCOPE = _any_of("geo geograph* admin* spatial temporal s t nuts")
_ID = _any_of("id no number nr uid serial номер")
_PERSON = _any_of("case patient person record пацієнт* пациент*")
_TRAIT = _any_of("age sex gender onset outcome вік стать возраст пол")
_UNITS = {
    "week": _any_of("week wk *week epiwk woche semana semaine тиждень неделя"),
    "month": _any_of("month monat mes місяць месяц"),
    "day": _any_of("day days t time день"),
    "year": _any_of("year yr *year jahr año ano рік год"),
}
_UNIT_FILLER = _any_of("epi epidemiological iso mmwr cdc calendar of no number num report* year")
_SUMMARY_FILLER = _any_of("grand regions countries ages cases of for по україні россии регионам")


class Slot(NamedTuple):
    """What a column counts, and whether its name says that it is a running total."""

    measure: str
    cumulative: bool | None


def words(name: str) -> list[str]:
    """The words of a name, whether joined by spaces, underscores or capitals."""
    return re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", name).casefold())


def _has(pattern: re.Pattern[str], name: str) -> bool:
    return any(pattern.fullmatch(word) for word in words(name))


def measures_in(text: str) -> list[str]:
    """The measures that a title or a file name mentions."""
    return [measure for measure, pattern in _MEASURES.items() if _has(pattern, text)]


@lru_cache(maxsize=1024)
def slot(name: str) -> Slot | None:
    """What a column counts: measure "" for a bare "value" or "total", None for anything else.

    Every word must be known, so that "active cases" and "cases per million" are not cases.
    """
    known = (*_MEASURES.values(), _NEW, _TOTAL, _VALUE, _FILLER)
    if "%" in name or not all(any(p.fullmatch(w) for p in known) for w in words(name)):
        return None
    measures = measures_in(name)
    if measures[:2] == ["deaths", "recovered"] or date_rank(name) == 2 or time_unit(name):
        return None
    if not (measures or any(_has(pattern, name) for pattern in (_NEW, _TOTAL, _VALUE))):
        return None
    return Slot(measures[0] if measures else "", kind_in(name))


def date_rank(name: str) -> int:
    """2 for a plain "date", 1 for a name that includes such a word, or else 0."""
    if not _has(_DATE, name):
        return 0
    return 2 if len(words(name)) == 1 else 1


def time_unit(name: str) -> str | None:
    """Whether a column is named as a "week", "month", "day" or "year", or as a year and one."""
    for unit, pattern in _UNITS.items():
        rest = [word for word in words(name) if not pattern.fullmatch(word)]
        if _has(pattern, name) and all(map(_UNIT_FILLER.fullmatch, rest)):
            return unit
    return None


def is_id(name: str, *, of_person: bool = False) -> bool:
    """Whether a column's name is like "id" or, `of_person`, like "case_id" or "patient no"."""
    plain = all(_ID.fullmatch(word) or _PERSON.fullmatch(word) for word in words(name))
    return plain and bool(words(name)) and (_has(_PERSON, name) or not of_person)


def is_trait(name: str) -> bool:
    """Whether a column describes a patient."""
    return _has(_TRAIT, name)


def is_subject(name: str) -> bool:
    """Whether a column says which disease or indicator a row is about."""
    return _has(_SUBJECT, name)


def ruled_out(name: str, cells: list[str]) -> list[str]:
    """The cells of a column such as "classification" that say that a patient is no case."""
    return [cell for cell in cells if _NO_CASE.search(cell)] if _has(_VERDICT, name) else []


def is_week_start(name: str) -> bool:
    """Whether a column's name is like "week commencing"."""
    return is_weekly(name) and _has(_START, name)


def is_level(name: str) -> bool:
    """Whether a column may say if a row is a nation or a part of one."""
    rest = [word for word in words(name) if not _LEVEL.fullmatch(word)]
    placed = all(_SCOPE.fullmatch(word) or place_level(word) for word in rest)
    return _has(_LEVEL, name) and placed and words(name) != ["type"]


def is_version(name: str) -> bool:
    """Whether a column says when its row was published, as "as_of" does."""
    return _has(_VERSION, name) or {"as", "of"} <= set(words(name))


def names_measures(name: str, cells: list[str]) -> bool:
    """Whether the cells of a column name different things to count, which do not add up."""
    kinds = {(*measures_in(cell)[:1], _has(_TOTAL, cell)) for cell in cells}
    return _has(_MEASURE, name) or (len(kinds) > 1 and any(len(kind) > 1 for kind in kinds))


def is_whole(cell: str) -> bool:
    """Whether a cell names everything: "World", "Both sexes", "EU/EEA (total)"."""
    rest = [word for word in words(cell) if word not in ("the", "whole", "entire", "весь", "owid")]
    alone = len(rest) == 1 or rest[:1] == ["both"]
    return (alone and _has(_WHOLE, cell)) or is_summary(cell, strict=False)


def kind_in(name: str) -> bool | None:
    """Whether a name says running totals (True) or new counts (False)."""
    return None if _has(_NEW, name) == _has(_TOTAL, name) else _has(_TOTAL, name)


def place_level(name: str) -> str | None:
    """Whether a column names a "country", a "part" of one, or holds a place's "code"."""
    if measures_in(name) or _has(_NOT_PLACE, name):
        return None
    if words(name) == ["entity"]:
        return "country"
    levels = {"code": _CODE, "country": _COUNTRY, "part": _PART}
    return next((level for level, pattern in levels.items() if _has(pattern, name)), None)


def is_weekly(name: str) -> bool:
    """Whether a column's name says that it counts a week at a time."""
    return _has(_WEEKLY, name)


def is_category(name: str) -> bool:
    """Whether the cells of a column may say what each row counts."""
    return _has(_CATEGORY, name)


@lru_cache(maxsize=1024)
def is_summary(cell: str, *, strict: bool = True) -> bool:
    """Whether a cell labels a row of totals. Unless `strict`, "Total for March" does too."""
    rest = [word for word in words(cell) if not _SUMMARY.fullmatch(word)]
    return _has(_SUMMARY, cell) and (not strict or all(map(_SUMMARY_FILLER.fullmatch, rest)))
