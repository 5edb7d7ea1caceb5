"""The charts of all counties in one year."""

from basics.quantities.numbers import fixed
from basics.quantities.text import Text
from inventory.core.methods.groups import GROUPS
from reports.charts.results import A_PERSON, ACCENT, BARS, GROUP_COLOURS, RANKING, Chart, Series
from reports.tables.counties import Standing, marked


def charts(standing: Standing) -> list[Chart]:
    if not standing:
        return []
    names = [marked(each.county, summary) for each, summary in standing.items()]
    series = [
        Series(str(label), [each.places[group] for each in standing.values()], [GROUP_COLOURS[group]])
        for group, label in GROUPS.items()
    ]
    largest = Text("{county}的總排放量最高", "{county} has the largest total").format(county=names[0])
    drawn = [Chart(str(largest), BARS, names, series, "counties")]
    each_person = sorted(
        ((s.per_person, marked(i.county, s)) for i, s in standing.items() if s.per_person), reverse=True
    )
    if each_person:
        most, county = each_person[0]
        title = Text(
            "{county}的人均排放最高：每人 {tonnes} 公噸", "{county} emits most for its population: {tonnes} t a person"
        ).format(county=county, tonnes=fixed(most, 2))
        values = Series(str(Text("人均排放", "Per person")), [value for value, _name in each_person], [ACCENT])
        labels = [name for _value, name in each_person]
        drawn.append(Chart(str(title), RANKING, labels, [values], "counties", str(A_PERSON)))
    return drawn
