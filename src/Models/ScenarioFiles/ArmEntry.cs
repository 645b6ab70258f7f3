using System.Globalization;
using ZikaCluster.Models.Documents;
using ZikaCluster.Models.Expressions;
using ZikaCluster.Models.ModelFiles;

namespace ZikaCluster.Models.ScenarioFiles;

/// <summary>How an arm differs from the baseline. An arm of a sweep has a value for each of the sweep's keys.</summary>
internal sealed record ArmEntry(
    ScalarNode Key,
    Overrides Overrides,
    IReadOnlyList<InterventionEntry> Interventions,
    IReadOnlyList<Assignment> Swept
)
{
    private const string InitialPrefix = "initial.";

    public string Name => Key.Text;

    public static IEnumerable<ArmEntry> ReadWhatIf(Fields scenario, ProblemList problems) =>
        scenario
            .Entries("what_if", Limits.Arms)
            .Select(entry =>
            {
                var fields = new Fields(entry.Value, problems, "interventions", "parameters", "initial");
                return new ArmEntry(entry.Key, Overrides.Read(fields), InterventionEntry.ReadAll(fields, problems), []);
            });

    /// <summary>Every combination, with the keys sorted and the last one changing fastest.</summary>
    public static IEnumerable<ArmEntry> ReadSweep(Fields scenario, ProblemList problems)
    {
        Assignment[][] axes =
        [
            .. scenario
                .Entries("sweep")
                .OrderBy(entry => entry.Name, StringComparer.Ordinal)
                .Select(entry => Values(scenario, entry, problems).Select(value => new Assignment(entry.Key, value)).ToArray()),
        ];
        double count = axes.Aggregate(1.0, (product, axis) => product * axis.Length);
        if (count > Limits.Arms)
        {
            problems.Error(scenario["sweep"]!.Place, TooMany(count));
        }

        return axes.Length == 0 || count is 0 or > Limits.Arms
            ? []
            : axes.Aggregate<Assignment[], List<Assignment[]>>(
                    [
                        [],
                    ],
                    (grid, axis) => [.. grid.SelectMany(point => axis.Select(value => (Assignment[])[.. point, value]))]
                )
                .Select(At);
    }

    private static ArmEntry At(Assignment[] point)
    {
        ILookup<bool, Assignment> isInitial = point.ToLookup(value =>
            value.Name.StartsWith(InitialPrefix, StringComparison.Ordinal)
        );
        return new ArmEntry(
            new ScalarNode(
                point[^1].Formula.Place,
                string.Join(';', point.Select(value => $"{value.Name}={value.Formula.Text}"))
            ),
            new Overrides(
                [.. isInitial[false]],
                [
                    .. isInitial[true]
                        .Select(value => value with { Key = value.Key with { Text = value.Name[InitialPrefix.Length..] } }),
                ]
            ),
            [],
            point
        );
    }

    private static IEnumerable<Formula> Values(Fields scenario, Entry entry, ProblemList problems)
    {
        if (entry.Value is ListNode { Items: [] })
        {
            problems.Error(entry.Value.Place, "the list is empty; give values such as [0, 0.1], or range(0, 1, 0.25)");
        }

        return scenario
            .ScalarsOf(entry.Value)
            .Select(scenario.FormulaOf)
            .OfType<Formula>()
            .SelectMany(value =>
                value.Syntax is CallSyntax { Function: "range" } range ? Expand(value, range, problems) : [value]
            )
            .Take(10 * Limits.Arms);
    }

    // In decimal, so that range(0, 0.3, 0.1) reaches 0.3 and its arms have the names that one would type.
    private static IEnumerable<Formula> Expand(Formula formula, CallSyntax range, ProblemList problems)
    {
        if (
            range.Arguments.Select(argument => argument.AsNumber()).ToArray()
                is not [> -1e15 and < 1e15 and var a, > -1e15 and < 1e15 and var b, { } step]
            || Math.Abs(step) is not (> 1e-20 and < 1e15)
            || (b - a) / step < 0
        )
        {
            problems.Error(
                formula.Place,
                "range takes three numbers, with a step that leads from the first to the second, as in range(0, 1, 0.25)"
            );
            return [];
        }

        if ((b - a) / step > Limits.Arms)
        {
            problems.Error(formula.Place, TooMany(Math.Floor((b - a) / step) + 1));
            return [];
        }

        (decimal first, decimal last, decimal by) = ((decimal)a, (decimal)b, (decimal)step);
        return Enumerable
            .Range(0, (int)((last - first) / by) + 1)
            .Select(index => (first + (index * by)).ToString("0.############################", CultureInfo.InvariantCulture))
            .Select(text => new Formula(
                new ScalarNode(formula.Place, text, IsVerbatim: false),
                new NumberSyntax(0, double.Parse(text, CultureInfo.InvariantCulture))
            ));
    }

    public static string TooMany(double arms) =>
        $"this makes {Wording.Count(arms)} arms, over the limit of {Wording.Count(Limits.Arms)}; use fewer values";
}
