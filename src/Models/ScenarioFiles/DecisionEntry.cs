using ZikaCluster.Models.Documents;
using ZikaCluster.Models.Expressions;
using Keys = ZikaCluster.Models.ScenarioFiles.DecisionKeys;

namespace ZikaCluster.Models.ScenarioFiles;

/// <summary>A choice as its file states it. If it lists its values, they are in order, and its bounds are their ends.</summary>
internal sealed record ChoiceEntry(ScalarNode Key, Formula Min, Formula Max, double[]? Listed)
{
    public string Name => Names.WithoutLabels(Key.Text);
}

/// <summary>A scenario's <c>decide</c>, as its file states it. The budgets are in order.</summary>
internal sealed record DecisionEntry(
    Place Place,
    IReadOnlyList<ChoiceEntry> Choices,
    IReadOnlyList<InterventionEntry> Interventions,
    Assignment Minimise,
    IReadOnlyList<Assignment> SubjectTo,
    double[] Budgets
)
{
    public required Fields Written { get; init; }

    public required int? Members { get; init; }

    public required int Tries { get; init; }

    public required bool Learns { get; init; }

    public IEnumerable<Assignment> Goals => SubjectTo.Prepend(Minimise);

    /// <summary>The arm of each budget's best plan.</summary>
    public string[] Arms => Budgets.Length == 0 ? ["best"] : Array.ConvertAll(Budgets, sum => $"budget={Wording.Exact(sum)}");

    public static DecisionEntry Read(Node node, DateOnly? start, ProblemList problems)
    {
        int errorsBefore = problems.ErrorCount;
        Fields fields = Keys.All.Open(node, problems);
        ChoiceEntry[] choices = [.. Keys.Choices.Entries(fields).Select(entry => ReadChoice(entry, fields, start, problems))];
        InterventionEntry[] planned =
            [.. InterventionEntry.ReadAll(fields, problems).Select(one => one with { IsPlanned = true })];
        Formula? minimise = Keys.Minimise.Read(fields);
        string? missing = choices.Length == 0 ? Keys.Choices.Name : null;
        missing ??= planned.Length == 0 ? InterventionKeys.All.Name : null;
        missing ??= minimise is null ? Keys.Minimise.Name : null;
        if (missing is not null && problems.ErrorCount == errorsBefore)
        {
            problems.Add(node.Place, Findings.DecisionLacks(missing));
        }

        double[] budgets = fields[Keys.Budgets] is { } list
            ? Numbers(list, fields, start: null, problems)
            : [];
        var goal = new Assignment(new ScalarNode(node.Place, Keys.Minimise.Name), minimise ?? Formula.Broken(node));
        return new DecisionEntry(node.Place, choices, planned, goal, Keys.SubjectTo.Assignments(fields), budgets)
        {
            Written = fields,
            Members = (int?)Keys.Members.Read(fields),
            Tries = (int)Keys.Tries.Read(fields)!.Value,
            Learns = Keys.Learn.Read(fields) ?? false,
        };
    }

    private static ChoiceEntry ReadChoice(Entry entry, Fields owner, DateOnly? start, ProblemList problems)
    {
        Formula broken = Formula.Broken(entry.Key);
        if (entry.Value is not MapNode)
        {
            double[] listed = Numbers(entry.Value, owner, start, problems);
            Place place = entry.Value.Place;
            return listed.Length == 0
                ? new ChoiceEntry(entry.Key, broken, broken, listed)
                : new ChoiceEntry(entry.Key, Formula.Of(listed[0], place), Formula.Of(listed[^1], place), listed);
        }

        int errorsBefore = problems.ErrorCount;
        Fields bounds = Keys.Bounds.Open(entry.Value, problems);
        (Formula? min, Formula? max) = (Keys.Min.Read(bounds), Keys.Max.Read(bounds));
        if ((min is null || max is null) && problems.ErrorCount == errorsBefore)
        {
            problems.Add(entry.Value.Place, Findings.ChoiceLacksValues(entry.Name));
        }

        return new ChoiceEntry(entry.Key, min ?? broken, max ?? broken, Listed: null);
    }

    private static double[] Numbers(Node list, Fields fields, DateOnly? start, ProblemList problems)
    {
        SortedSet<double> numbers = [];
        foreach (Formula value in Sweeps.ValuesIn(list, fields, problems))
        {
            double? number = value.Syntax is DateSyntax date
                ? date.Date.DayNumber - start?.DayNumber
                : value.Syntax.AsNumber();
            if (number is { } finite && double.IsFinite(finite))
            {
                numbers.Add(finite);
            }
            else
            {
                problems.Add(value.Place, Findings.ListedValueNotANumber(value.Text));
            }
        }

        return [.. numbers];
    }
}
