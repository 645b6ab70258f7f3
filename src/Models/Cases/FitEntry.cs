using ZikaCluster.Models.Documents;
using ZikaCluster.Models.Expressions;

namespace ZikaCluster.Models.Cases;

internal enum Likelihood
{
    NegativeBinomial,
    Poisson,
}

internal enum MissingCounts
{
    Skip,
    Zero,
}

/// <summary>A scenario's <c>fit</c> as its file states it.</summary>
internal sealed record FitEntry
{
    private const string UsualDispersion = "loguniform(0.5, 200)";

    public required Place Place { get; init; }

    public required ScalarNode? Data { get; init; }

    public required ScalarNode? Observes { get; init; }

    /// <summary>Null for Poisson counts.</summary>
    public required Formula? Dispersion { get; init; }

    public required CaseOptions Reading { get; init; }

    public required DateOnly? Until { get; init; }

    public required Period? Period { get; init; }

    public required bool? IsCumulative { get; init; }

    public required bool MissingIsZero { get; init; }

    public required string? Location { get; init; }

    public required int? Horizons { get; init; }

    public required int Particles { get; init; }

    public static FitEntry Read(Node node, ProblemList problems)
    {
        Fields fields = FitKeys.All.Open(node, problems);
        bool isPoisson = FitKeys.Likelihood.Read(fields) == Likelihood.Poisson;
        if (isPoisson && fields[FitKeys.Dispersion] is { } idle)
        {
            problems.Add(idle.Place, Findings.UnusedDispersion());
        }

        if (!fields.Has(FitKeys.Data) && node is MapNode or ScalarNode { Text: "" })
        {
            problems.Add(node.Place, Findings.FitWithoutData());
        }

        var usualDispersion = new ScalarNode(node.Place, UsualDispersion, IsVerbatim: false);
        return new FitEntry
        {
            Place = node.Place,
            Data = FitKeys.Data.Read(fields),
            Observes = FitKeys.Observes.Read(fields),
            Dispersion = isPoisson ? null : FitKeys.Dispersion.Read(fields) ?? fields.FormulaOf(usualDispersion),
            Reading = CaseOptions.Usual.With(fields, problems),
            Until = FitKeys.Until.Read(fields),
            Period = ReadPeriod(fields),
            IsCumulative = FitKeys.Cumulative.Read(fields),
            MissingIsZero = FitKeys.Missing.Read(fields) == MissingCounts.Zero,
            Location = FitKeys.Location.Read(fields)?.Text,
            Horizons = (int?)FitKeys.Horizons.Read(fields),
            Particles = (int)FitKeys.Particles.Read(fields)!.Value,
        };
    }

    private static Period? ReadPeriod(Fields fields)
    {
        if (fields[FitKeys.Period] is ScalarNode { Text: "month" })
        {
            return Cases.Period.Month;
        }

        return FitKeys.Period.Read(fields) is { } days ? new Period((int)days) : null;
    }
}
