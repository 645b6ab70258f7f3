using ZikaCluster.Models.Resolution;
using ZikaCluster.Models.ScenarioFiles;

namespace ZikaCluster.Models.Scenarios;

/// <summary>One cell of a choice. It takes any value in its symbol's range, unless its values are listed.</summary>
internal sealed record ChoiceCell(Symbol Symbol, double[]? Listed);

/// <summary>The plan that a search found, which a request then runs as an arm.</summary>
internal sealed record ChosenPlan(string Arm, IReadOnlyDictionary<string, double> Values);

/// <summary>
/// A checked <c>decide</c>. Its arm is a plan whose choices are left open, on the scenario's members. The choices are in the
/// order of their names, and <c>Names</c> has them in the author's.
/// </summary>
internal sealed record Decision(DecisionEntry Entry, Arm Open, Arm Baseline, IReadOnlyList<ChoiceCell> Choices, string[] Names)
{
    // Enough runs of each draw to tell what is due to it from what is luck.
    private const int RepeatsToLearn = 8;

    private const int MostMembersToLearn = 20_000;

    public Goals Goals => Open.Model.Goals!;

    /// <summary>Infinity stands for no limit.</summary>
    public double[] Budgets => Entry.Budgets.Length > 0 ? Entry.Budgets : [double.PositiveInfinity];

    /// <summary>The arm on which plans are compared.</summary>
    public Arm Searched { get; } = OnSearchMembers(Open, Entry.Members, isToLearn: false);

    /// <summary>The baseline on the same members, to find those that fail whatever the plan.</summary>
    public Arm Control { get; } = OnSearchMembers(Baseline, Entry.Members, isToLearn: false, like: Open);

    /// <summary>The arm whose repeats show which uncertainty is worth resolving.</summary>
    public Arm Learnt { get; } = OnSearchMembers(Open, Entry.Members, isToLearn: true);

    /// <summary>
    /// The arm that is compiled for <see cref="Searched"/> and <see cref="Learnt"/>. It has room for a batch of plans, even where
    /// each has one member.
    /// </summary>
    public Arm Compiled { get; } = OnSearchMembers(Open, Entry.Members, isToLearn: false) with { Members = 1_000 };

    /// <summary>Each slot's value at day 0, of which goals read those that every member shares.</summary>
    public double[] Medians { get; } = Open.Model.Medians();

    public string Key(string basis)
    {
        IEnumerable<string> lists = Choices.Select(choice => Exactly(choice.Listed ?? []));
        string settings = $"{Searched.Members} {Entry.Tries} {Entry.Learns} {Exactly(Budgets)}";
        return ArmKey.Of([ArmKey.Of(Open, basis), ArmKey.Of(Baseline, basis), settings, .. lists]);

        static string Exactly(double[] numbers) => string.Join(' ', numbers.Select(Wording.Exact));
    }

    private static Arm OnSearchMembers(Arm arm, int? asked, bool isToLearn, Arm? like = null)
    {
        like ??= arm;
        bool hasLuck = like.Stochastic is not null || like.Model.Drifts.Count > 0;
        int members = hasLuck || like.Model.Levels.Length > 0 ? asked ?? arm.Members : 1;
        int repeats = isToLearn && hasLuck ? RepeatsToLearn : 1;
        return arm with
        {
            Members = repeats * (repeats > 1 ? Math.Min(members, MostMembersToLearn) : members),
            SearchRepeats = repeats,
            Sampling = arm.Sampling == SamplingMethod.Random ? SamplingMethod.LatinHypercube : arm.Sampling,
            Outputs = [],
            Trajectories = 0,
        };
    }
}
