using System.Text.RegularExpressions;
using ZikaCluster.Models.Documents;
using ZikaCluster.Models.Expressions;

namespace ZikaCluster.Models.ScenarioFiles;

/// <summary>The ways of changing a parameter, in the order in which they apply.</summary>
internal enum ChangeKind
{
    Set,
    Multiply,
    Add,
}

/// <summary>A move's size is under the key <c>fraction</c> or <c>count</c>.</summary>
internal sealed record MoveEntry(ScalarNode? From, ScalarNode? To, string SizeKey, Formula Size);

/// <summary>An intervention as its file states it. Its times are by key. <c>Carries</c> is null unless it says.</summary>
internal sealed partial record InterventionEntry(
    ScalarNode Key,
    IReadOnlyDictionary<string, Formula> Times,
    Formula? When,
    IReadOnlyList<(ChangeKind Kind, Assignment Amount)> Changes,
    MoveEntry? Move,
    bool? Carries
    )
{
    private static readonly string[] TimeKeys = ["from", "at", "until", "for", "every"];

    public string Name => Key.Text;

    public static IReadOnlyList<InterventionEntry> ReadAll(Fields owner, ProblemList problems) =>
        [.. owner.Entries("interventions", Limits.Interventions).Select(entry => Read(entry, problems))];

    private static InterventionEntry Read(Entry entry, ProblemList problems)
    {
        int errorsBefore = problems.ErrorCount;
        var fields = new Fields(entry.Value, problems, [.. TimeKeys, "when", .. Keywords.All<ChangeKind>(), "carry", "move"]);
        var intervention = new InterventionEntry(
            entry.Key,
            TimeKeys
                .Where(key => fields[key] is not null)
                .ToDictionary(key => key, key => ReadTime(fields, key, problems) ?? Formula.Broken(entry.Key)),
            fields.Formula("when"),
            [
                .. Enum.GetValues<ChangeKind>()
                    .SelectMany(kind => fields.Assignments(Keywords.Of(kind)).Select(amount => (kind, amount))),
            ],
            fields["move"] is { } move ? ReadMove(move, problems) : null,
            fields["carry"] is null ? null : fields.Flag("carry")
        );

        bool Has(string key) => fields[key] is not null;
        (bool IsBroken, Node? Where, string Message)[] rules =
        [
            (
                intervention.Changes.Count == 0 && !Has("move") && problems.ErrorCount == errorsBefore,
                entry.Key,
                $"{Wording.Quote(entry.Name)} does nothing; give it 'set', 'multiply', 'add' or 'move'"
            ),
            (Has("at") && Has("from"), fields["at"], "'at' and 'from' mean the same; keep one"),
            (Has("at") && !Has("move"), fields["at"], "'at' is the time of a move; write 'from', and 'for' if the change ends"),
            (Has("when") && Has("every"), fields["every"], "'when' is tested every day, so it takes no 'every'; remove it"),
            (
                Has("every") && !Has("for") && intervention.Changes.Count > 0,
                fields["every"],
                "'every' repeats a spell; add 'for' to say how long each lasts"
            ),
        ];
        foreach ((_, Node? where, string message) in rules.Where(rule => rule.IsBroken))
        {
            problems.Error(where!.Place, message);
        }

        return intervention;
    }

    private static MoveEntry ReadMove(Node node, ProblemList problems)
    {
        var fields = new Fields(node, problems, "from", "to", "fraction", "count");
        string sizeKey = fields["fraction"] is null ? "count" : "fraction";
        var move = new MoveEntry(
            fields.Scalar("from"),
            fields.Scalar("to"),
            sizeKey,
            fields.Formula(sizeKey) ?? Formula.Broken(node)
        );
        string? fault =
            (fields["fraction"] is null) == (fields["count"] is null)
                ? "a move takes either a 'fraction' or a 'count'; give one of them"
            : move.From?.Text == move.To?.Text ? "a move needs 'from', 'to' or both, and they must differ; name the compartments"
            : move.From is null && sizeKey == "fraction"
                ? "an import has nothing to take a fraction of; give a 'count', or add 'from'"
            : null;
        if (fault is not null)
        {
            problems.Error(node.Place, fault);
        }

        return move;
    }

    // Here nothing that looks like a date is arithmetic.
    private static Formula? ReadTime(Fields fields, string key, ProblemList problems)
    {
        if (fields.Scalar(key) is not { } scalar)
        {
            return null;
        }

        foreach (Match match in DateLike().Matches(scalar.Text))
        {
            if (key is "for" or "every")
            {
                problems.Error(scalar.PlaceAt(match.Index), $"'{key}' is a number of days, not a date; write a number, or use 'until'");
                return null;
            }

            if (Dates.Parse(match.Value) is null)
            {
                problems.Error(scalar.PlaceAt(match.Index), Dates.NotADate(match.Value));
                return null;
            }
        }

        return ExpressionParser.Parse(scalar, problems);
    }

    [GeneratedRegex(@"\b(\d{4}([-/.])\d{1,2}\2\d{1,2}|\d{1,2}([-/.])\d{1,2}\3(\d{4}|\d\d))\b")]
    private static partial Regex DateLike();
}
