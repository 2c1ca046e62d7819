"""What a space is used for, and which floor a file shows, told by the words that architects use."""

import re
import unicodedata

_SMALLEST_ROOM = 2.0  # m²

# The first that matches counts: a "lift lobby" is a corridor, and a "corridor cupboard" or an "entrance office" is not.
_USE_WORDS = {
    "other": r"cupboards?|cpd|cup d|closet|jan|janitors?|cleaners?|roof|balcony|balkon|terrace|terrasse|courtyard"
    r"|(lift|elev|elevator) (motor|machine|eq|equip|equipment|plant)|putz\w*|rengoring|meterkast"
    r"|^plant( \d+)?$|(plant|boiler|switch|tank) ?(room|rm)|switchgear|substation"
    r"|^(elec|electrical|mech|mechanical)( room| rm)?( \d+)?$|haustechnik|heizraum|local technique",
    "shaft": r"shaft(?<!lift shaft)(?<!elevator shaft)|risers?|ducts?|chase|flue|void|open to below|luftraum"
    r"|(?!aufzug)\w*schacht|skakt|gaine|patinillo|cavedio",
    "room": r"^(?!.*\b(to|by|at|outside)\b).*\b(office|store|storage|clinic)( room| rm)?( \d+)?$|data entry",
    "corridor": r"corridors?|corr|circulation|hallways?|^hall( \d+)?$|(entrance|entry|stair) hall|passage(way)?|lobby"
    r"|foyer|vestibule|vest|entry|entrance|landing|porch|atrium|concourse|aisle|walkway|link|ramp|airlock"
    r"|\w*flur|gang|\w*gang|diele|windfang|eingangshalle|couloir|degagement|palier|pasillo|vestibulo|corridoio|corredor"
    r"|korridor|overloop|entree|hal|forrum|vindfang|ممر",
    "lift": r"lifts?|elevators?|elev|\w*aufzug\w*|fahrstuhl|ascenseur|ascensore?|elevador|hiss|مصعد",
    "stairs": r"stair\w*|\w*treppe\w*|trh|escaliers?|escaleras?|escada|scala|scale|trap|trapp\w*|درج",
    "toilet": r"wcs?|w c|toilet\w*|tlt|rest ?rooms?|rr|washrooms?|lavator\w+|bath(room)?s?|showers?|ensuite|en suite"
    r"|bad|badezimmer|dusche|sanitaires?|aseos?|banos?|bagno|badkamer|hctoilet|handicaptoilet|حمام|دورة مياه",
}
_ORDINALS = "ground first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth"
_SHORT_FLOORS = {"lgf?": -1, r"ff(?! e\b)": 1, r"(?<!\d )sf$": 2}  # FF&E is furniture, and 900 SF an area


def words_in(text: str) -> str:
    """Lower case, without accents, and with letters, digits and camel case set apart."""
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text).casefold().replace("ø", "o")
    plain = "".join(letter for letter in unicodedata.normalize("NFKD", text) if not unicodedata.combining(letter))
    return " ".join(re.findall(r"[^\W\d_]+|\d+", plain))


def says(text: str, pattern: str) -> bool:
    return bool(re.search(rf"\b({pattern})\b", words_in(text)))


def use_of(label: str, area: float) -> str:
    named = next((use for use, pattern in _USE_WORDS.items() if says(label, pattern)), "room")
    return "other" if named == "room" and area < _SMALLEST_ROOM else named


def floor_named(text: str) -> int | None:
    words = words_in(re.sub(r"(?i)(floor|level|lvl|etage|storey)[ _]-(?=\d)", r"\1 minus ", text))
    if found := re.search(r"\b(?:floor|level|lvl|z?etage|storey|planta|piano) (minus )?(\d{1,2})\b", words):
        return -int(found[2]) if found[1] else int(found[2])
    if re.search(r"\b(lower ground|basement|cellar|keller|ug|kg|untergeschoss|sous sol|z?etage k)\b", words):
        return -1
    if found := re.search(r"\b(\d{1,2}) (?:(?:st|nd|rd|th) )?(?:floor|og|obergeschoss)\b|\bog (\d{1,2})\b", words):
        return int(found[1] or found[2])
    if re.search(r"\b(eg|erdgeschoss|rdc|gf)\b", words):
        return 0
    if spelt := [k for k, word in enumerate(_ORDINALS.split()) if word in words.split()]:
        return spelt[0]
    if found := re.search(r"\bl (\d{1,2})\b|\b(\d{1,2}) f$", words):
        return int(found[1] or found[2])
    return next((k for short, k in _SHORT_FLOORS.items() if says(words, short)), None)
