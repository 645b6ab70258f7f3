using System.Text.Json.Nodes;
using ZikaCluster.Models.Documents;

namespace ZikaCluster.Models.Cases;

/// <summary>
/// How the logarithm of a parameter moves each week: back by a share of its distance from its value, on by a normal step, and
/// in a share of weeks by a jump too.
/// </summary>
internal sealed record DriftSizes(double Sd, double Reverts, double Jumps, double JumpSd)
{
    public const int DaysPerStep = 7;

    // One that hardly reverts would otherwise start anywhere at all.
    private const double MostStepsBeforeStart = 26;

    /// <summary>One that reverts has been wandering before day 0. Any other starts at its value.</summary>
    public double SdAtStart
    {
        get
        {
            double variancePerStep = (Sd * Sd) + (Jumps * JumpSd * JumpSd);
            double kept = 1 - Reverts;
            double steps = Reverts == 0 ? 1 : Math.Min(MostStepsBeforeStart, 1 / (1 - (kept * kept)));
            return Math.Sqrt(steps * variancePerStep);
        }
    }
}

/// <summary>One parameter under a fit's <c>drift</c>.</summary>
internal sealed record DriftEntry(ScalarNode Name, DriftSizes Sizes);

/// <summary>A fit's <c>drift</c>: a list of parameters, or each with its sizes.</summary>
internal sealed record DriftKey(string Name, string Help) : Key(Name, Help)
{
    private const double UsualJumpRatio = 3;

    private static readonly NumberKey Sd = new("sd", "Of a week's step in its logarithm", 0, 3, 0.24);
    private static readonly NumberKey Reverts = new("reverts", "The share of the way back that it goes in a week", 0, 1, 0.2);
    private static readonly NumberKey Jumps = new("jumps", "The share of weeks in which it also jumps", 0, 1, 0.15);
    private static readonly NumberKey JumpSd = new("jump_sd", "Of a jump; the default is three times sd", 0, 9);

    public static SectionKey Sizes { get; } = new("drift", "How a parameter wanders", Sd, Reverts, Jumps, JumpSd);

    /// <summary>In order of name.</summary>
    public DriftEntry[] Read(Fields fields, ProblemList problems)
    {
        List<DriftEntry> entries = [];
        if (fields[Name] is MapNode)
        {
            entries.AddRange(fields.Entries(Name).Select(entry => Read(entry.Key, entry.Value, problems)));
        }
        else
        {
            entries.AddRange(fields.ScalarsOf(fields[Name]).Select(name => Read(name, sizes: null, problems)));
        }

        if (entries.Count > Limits.FitDistributions)
        {
            problems.Add(fields[Name]!.Place, Findings.TooManyEntries(Name, entries.Count, Limits.FitDistributions));
            return [];
        }

        IEnumerable<DriftEntry> distinct = entries.DistinctBy(entry => entry.Name.Text);
        return [.. distinct.OrderBy(entry => entry.Name.Text, StringComparer.Ordinal)];
    }

    public override JsonObject Schema() =>
        new()
        {
            ["type"] = new JsonArray("array", "string", "object"),
            ["items"] = new JsonObject { ["type"] = "string" },
            ["additionalProperties"] = Sizes.Schema(),
        };

    private static DriftEntry Read(ScalarNode name, Node? sizes, ProblemList problems)
    {
        Fields fields = Sizes.Open(sizes, problems);
        double sd = Sd.Read(fields)!.Value;
        double jumpSd = JumpSd.Read(fields) ?? (UsualJumpRatio * sd);
        double reverts = Reverts.Read(fields)!.Value;
        double jumps = Jumps.Read(fields)!.Value;
        return new DriftEntry(name, new DriftSizes(sd, reverts, jumps, jumpSd));
    }
}
