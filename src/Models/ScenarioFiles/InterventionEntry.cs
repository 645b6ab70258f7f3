using System.Text.RegularExpressions;
using ZikaCluster.Models.Documents;
using ZikaCluster.Models.Expressions;
using Keys = ZikaCluster.Models.ScenarioFiles.InterventionKeys;

namespace ZikaCluster.Models.ScenarioFiles;

/// <summary>The ways of changing a parameter, in the order in which they apply.</summary>
internal enum ChangeKind
{
    Set,
    Multiply,
    Add,
}

internal sealed record ChangeEntry(ChangeKind Kind, Assignment Amount)
{
    /// <summary>What an amount may be, for a parameter with the given range.</summary>
    public static (double Min, double Max) RangeOfAmount(ChangeKind kind, double min, double max) =>
        kind switch
        {
            ChangeKind.Set => (min, max),
            ChangeKind.Multiply when min >= 0 => (0, double.PositiveInfinity),
            _ => (double.NegativeInfinity, double.PositiveInfinity),
        };
}

internal sealed record MoveEntry(ScalarNode? From, ScalarNode? To, bool IsFraction, Formula Size);

/// <summary>An intervention as its file states it. Its times are by key. <c>Carries</c> is null unless it says.</summary>
internal sealed partial record InterventionEntry(
    ScalarNode Key,
    IReadOnlyDictionary<string, Formula> Times,
    Formula? When,
    Formula? EndsWhen,
    IReadOnlyList<ChangeEntry> Changes,
    MoveEntry? Move,
    bool? Carries
)
{
    public string Name => Key.Text;

    public Formula? Cost { get; init; }

    /// <summary>True under <c>decide</c>, where doing nothing may be the best plan.</summary>
    public bool IsPlanned { get; init; }

    public IEnumerable<Formula> Formulas =>
        new[] { When, EndsWhen, Move?.Size, Cost }
            .OfType<Formula>()
            .Concat(Times.Values)
            .Concat(Changes.Select(change => change.Amount.Formula));

    public static IReadOnlyList<InterventionEntry> ReadAll(Fields owner, ProblemList problems) =>
        [.. Keys.All.Entries(owner).Select(entry => Read(entry, problems))];

    private static InterventionEntry Read(Entry entry, ProblemList problems)
    {
        int errorsBefore = problems.ErrorCount;
        Fields fields = Keys.One.Open(entry.Value, problems);
        Dictionary<string, Formula> times = [];
        foreach (ExpressionKey key in Keys.Moments.Concat(Keys.Lengths).Where(fields.Has))
        {
            times[key.Name] = ReadTime(fields, key, problems) ?? Formula.Broken(entry.Key);
        }

        ChangeEntry[] changes =
        [
            .. ReadChanges(fields, Keys.Set, ChangeKind.Set),
            .. ReadChanges(fields, Keys.Multiply, ChangeKind.Multiply),
            .. ReadChanges(fields, Keys.Add, ChangeKind.Add),
        ];
        MoveEntry? move = fields[Keys.Move] is { } node ? ReadMove(node, problems) : null;
        (Formula? when, Formula? endsWhen) = (Keys.When.Read(fields), Keys.EndsWhen.Read(fields));
        bool? carries = Keys.Carry.Read(fields);
        if (changes.Length == 0 && move is null && problems.ErrorCount == errorsBefore)
        {
            problems.Add(entry.Key.Place, Findings.InterventionDoesNothing(entry.Name));
        }

        CheckTiming(fields, hasChanges: changes.Length > 0, problems);
        Formula? cost = Keys.Cost.Read(fields);
        return new InterventionEntry(entry.Key, times, when, endsWhen, changes, move, carries) { Cost = cost };
    }

    private static IEnumerable<ChangeEntry> ReadChanges(Fields fields, MapKey key, ChangeKind kind) =>
        key.Assignments(fields).Select(amount => new ChangeEntry(kind, amount));

    private static void CheckTiming(Fields fields, bool hasChanges, ProblemList problems)
    {
        bool ends = fields.Has(Keys.For) || fields.Has(Keys.EndsWhen);
        Refuse(Keys.At, when: fields.Has(Keys.From), Findings.AtWithFrom());
        Refuse(Keys.At, when: !fields.Has(Keys.Move), Findings.AtWithoutMove());
        Refuse(Keys.Every, when: fields.Has(Keys.When), Findings.EveryWithWhen());
        Refuse(Keys.Every, when: hasChanges && !ends, Findings.EveryWithoutFor());
        Refuse(Keys.Delay, when: !fields.Has(Keys.When), Findings.DelayWithoutWhen());
        Refuse(Keys.EndsWhen, when: !hasChanges && !fields.Has(Keys.When), Findings.NothingToEnd());

        void Refuse(Key key, bool when, Finding finding)
        {
            if (when && fields[key] is { } node)
            {
                problems.Add(node.Place, finding);
            }
        }
    }

    private static MoveEntry ReadMove(Node node, ProblemList problems)
    {
        Fields fields = Keys.Move.Open(node, problems);
        bool isFraction = fields.Has(Keys.Fraction);
        ScalarNode? from = Keys.Source.Read(fields);
        ScalarNode? to = Keys.Target.Read(fields);
        Formula? size = (isFraction ? Keys.Fraction : Keys.Count).Read(fields);
        if (isFraction == fields.Has(Keys.Count))
        {
            problems.Add(node.Place, Findings.MoveNeedsOneSize());
        }
        else if (from?.Text == to?.Text)
        {
            problems.Add(node.Place, Findings.MoveGoesNowhere());
        }
        else if (from is null && isFraction)
        {
            problems.Add(node.Place, Findings.FractionOfImport());
        }

        return new MoveEntry(from, to, isFraction, size ?? Formula.Broken(node));
    }

    // Here nothing that looks like a date is arithmetic.
    private static Formula? ReadTime(Fields fields, ExpressionKey key, ProblemList problems)
    {
        if (fields.Scalar(key.Name) is not { } scalar)
        {
            return null;
        }

        foreach (Match match in DateLike().Matches(scalar.Text))
        {
            bool isLength = Keys.Lengths.Contains(key);
            if (isLength || Dates.Parse(match.Value) is null)
            {
                problems.Add(
                    scalar.PlaceAt(match.Index), isLength ? Findings.DateForLength(key.Name) : Findings.NotADate(match.Value)
                );
                return null;
            }
        }

        return ExpressionParser.Parse(scalar, problems);
    }

    [GeneratedRegex(@"\b(\d{4}([-/.])\d{1,2}\2\d{1,2}|\d{1,2}([-/.])\d{1,2}\3(\d{4}|\d\d)|\d{1,2} \p{L}{3,} \d{4})\b")]
    private static partial Regex DateLike();
}
