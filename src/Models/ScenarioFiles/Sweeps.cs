using System.Globalization;
using ZikaCluster.Models.Documents;
using ZikaCluster.Models.Expressions;
using ZikaCluster.Models.ModelFiles;

namespace ZikaCluster.Models.ScenarioFiles;

/// <summary>Turns a scenario's <c>sweep</c> into arms.</summary>
internal static class Sweeps
{

    // What a decimal holds.
    private const double LargestValue = 1e15;
    private const double SmallestStep = 1e-20;

    /// <summary>Every combination, with the keys sorted and the last one changing fastest.</summary>
    public static IEnumerable<ArmEntry> Read(Fields scenario, ProblemList problems)
    {
        IEnumerable<Entry> entries = ScenarioKeys.Sweep.Entries(scenario).OrderBy(entry => entry.Name, StringComparer.Ordinal);
        List<Assignment>[] axes = [.. entries.Select(entry => Axis(scenario, entry, problems))];
        double count = axes.Aggregate(1.0, (product, axis) => product * axis.Count);
        if (count > Limits.Arms)
        {
            problems.Add(scenario[ScenarioKeys.Sweep]!.Place, Findings.TooManyArms(count));
        }

        if (axes.Length == 0 || count is 0 or > Limits.Arms)
        {
            return [];
        }

        List<Assignment[]> grid = [[]];
        foreach (List<Assignment> axis in axes)
        {
            grid = [.. from point in grid from value in axis select point.Append(value).ToArray()];
        }

        return grid.Select(ArmAt);
    }

    private static ArmEntry ArmAt(Assignment[] point)
    {
        List<Assignment> parameters = [];
        List<Assignment> initial = [];
        foreach (Assignment value in point)
        {
            if (value.Name.StartsWith(Names.InitialPrefix, StringComparison.Ordinal))
            {
                ScalarNode compartment = value.Key with { Text = value.Name[Names.InitialPrefix.Length..] };
                initial.Add(value with { Key = compartment });
            }
            else
            {
                parameters.Add(value);
            }
        }

        string name = string.Join(';', point.Select(value => $"{value.Name}={value.Formula.Text}"));
        var key = new ScalarNode(point[^1].Formula.Place, name);
        return new ArmEntry(key, new Overrides(parameters, initial), [], point);
    }

    /// <summary>The values of a list, with each <c>range</c> spelt out.</summary>
    public static Formula[] ValuesIn(Node list, Fields fields, ProblemList problems)
    {
        if (list is ListNode { Items: [] })
        {
            problems.Add(list.Place, Findings.EmptySweep());
        }

        IEnumerable<Formula> written = fields.ScalarsOf(list).Select(fields.FormulaOf).OfType<Formula>();
        return [.. written.SelectMany(formula => Expand(formula, problems)).Take(10 * Limits.Arms)];
    }

    private static List<Assignment> Axis(Fields scenario, Entry entry, ProblemList problems) =>
        [.. ValuesIn(entry.Value, scenario, problems).Select(value => new Assignment(entry.Key, value))];

    private static IEnumerable<Formula> Expand(Formula formula, ProblemList problems)
    {
        if (formula.Syntax is not CallSyntax { Function: "range" } range)
        {
            return [formula];
        }

        double[] numbers = [.. range.Arguments.Select(argument => argument.AsNumber() ?? double.NaN)];
        bool areUsable = numbers.All(number => Math.Abs(number) < LargestValue);
        if (!areUsable || numbers is not [var first, var last, var step] || !Leads(step, first, last))
        {
            problems.Add(formula.Place, Findings.BadRange());
            return [];
        }

        double steps = (last - first) / step;
        if (steps > Limits.Arms)
        {
            problems.Add(formula.Place, Findings.RangeTooLong(Math.Floor(steps) + 1));
            return [];
        }

        return Count((decimal)first, (decimal)last, (decimal)step, formula.Place);
    }

    private static bool Leads(double step, double first, double last) =>
        Math.Abs(step) > SmallestStep && (last - first) / step >= 0;

    // In decimal, so that range(0, 0.3, 0.1) reaches 0.3 and its arms have the names that one would type.
    private static IEnumerable<Formula> Count(decimal first, decimal last, decimal step, Place place)
    {
        for (int index = 0; index <= (last - first) / step; index++)
        {
            string text = (first + (index * step)).ToString("0.############################", CultureInfo.InvariantCulture);
            double value = double.Parse(text, CultureInfo.InvariantCulture);
            yield return new Formula(new ScalarNode(place, text, IsVerbatim: false), new NumberSyntax(0, value));
        }
    }
}
