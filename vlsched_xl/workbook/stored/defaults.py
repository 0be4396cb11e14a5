"""What a setting means in a workbook that does not give it, so that a change of default moves nobody's cells."""

from collections.abc import Mapping

from ...model.settings import DECLARED

# Never change a value here. For a new setting, add the value under which workbooks were planned before it existed.
ORIGINAL_VALUES = {
    "Site": "",
    "Start date": "next Monday",
    "Scheme": "best",
    "Scheme in use": "first",
    "Hourly wage": "12.15",
    "Night differential": "10%",
    "Night from": "18:00",
    "Night until": "06:00",
    "Saturday differential": "10%",
    "Sunday differential": "25%",
    "Overtime rate": "1.5",
    "Overtime differential cap": "10%",
    "Daily overtime after": "8",
    "Weekly overtime after": "40",
    "Max hold-over": "2",
    "Max hold-over share": "2%",
    "Leave allowance": "12.5%",
    "Sick allowance": "6%",
    "Hours per period": "80",
    "Min rest": "10",
    "Max days in a row": "6",
    "Training days": "1",
    "Training start": "08:00",
    "Squad size min": "auto",
    "Squad size max": "auto",
    "Max start times": "5",
    "Shift lengths": "8",
    "Keep starts": "none",
    "Baseline starts": "0600, 1400, 2200",
    "Part-time premium": "none",
    "Guards available": "no limit",
    "Replan from": "today",
    "Holidays": "none",
    "Meal break": "30",
    "Meal breaks": "1",
    "Meal window": "3 to 5.5",
    "Personal break": "10",
    "Personal breaks": "2",
    "Personal window": "1 to 7.5",
    "Walking time": "10",
    "Time limit": "60",
    "Period days": "14",
    "Pay week starts": "auto",
    "Min days in a row": "1",
    "Min days off": "2",
    "Max nights in a row": "none",
    "Max hours a week": "none",
    "Max weekends": "none",
    "Holiday differential": "0%",
    "Time zone": "none",
    "Steady shifts": "none",
    "Reserve": "none",
    "Training hours": "shift",
    "Plan by": "squads",
    "Max extra hours": "12",
    "Pattern": "none",
    "Teams": "auto",
    "Pattern start": "Start date",
    "Currency": "none",
    "Handle time": "180",
    "Service level": "80% in 20",
}


def defaults_by_key(stored: Mapping[str, str] | None) -> dict[str, str]:
    """For a schedule with these stored defaults, or with None for a plain input."""
    if stored is None:
        return {key: setting.default for key, setting in DECLARED.items()}
    return {key: stored.get(setting.name, ORIGINAL_VALUES[setting.name]) for key, setting in DECLARED.items()}


def defaults_by_name(by_key: Mapping[str, str]) -> dict[str, str]:
    """As they are stored: a setting's name lasts, where its key may not."""
    return {DECLARED[key].name: value for key, value in by_key.items()}
