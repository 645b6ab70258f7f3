using ZikaCluster.Models.Documents;
using ZikaCluster.Models.Expressions;

namespace ZikaCluster.Models.Cases;

internal enum Likelihood
{
    NegativeBinomial,
    Poisson,
}

/// <summary>A scenario's <c>fit</c> as its file states it.</summary>
internal sealed record FitEntry
{
    private const string UsualDispersion = "loguniform(0.5, 200)";
    private const int UsualParticles = 2_048;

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
        var fields = new Fields(
            node,
            problems,
            [
                "data",
                "observes",
                "likelihood",
                "dispersion",
                "until",
                "period",
                "missing",
                "cumulative",
                "location",
                "horizons",
                "particles",
                .. CaseOptions.Keys,
            ]
        );
        bool isPoisson = fields.Choice<Likelihood>("likelihood") == Likelihood.Poisson;
        if (isPoisson && fields["dispersion"] is { } idle)
        {
            problems.Add(idle.Place, Findings.UnusedDispersion());
        }

        if (fields["data"] is null && node is MapNode or ScalarNode { Text: "" })
        {
            problems.Add(node.Place, Findings.FitWithoutData());
        }

        return new FitEntry
        {
            Place = node.Place,
            Data = fields.Scalar("data"),
            Observes = fields.Scalar("observes"),
            Dispersion = isPoisson
                ? null
                : fields.Formula("dispersion")
                    ?? fields.FormulaOf(new ScalarNode(node.Place, UsualDispersion, IsVerbatim: false)),
            Reading = CaseOptions.Usual.With(fields, problems),
            Until = fields.Date("until"),
            Period =
                fields["period"] is ScalarNode { Text: "month" } ? Cases.Period.Month
                : fields.Whole("period", 1, 366) is { } days ? new Period((int)days)
                : null,
            IsCumulative = fields["cumulative"] is null ? null : fields.Flag("cumulative"),
            MissingIsZero = fields.Choice<Missing>("missing") == Missing.Zero,
            Location = fields.Text("location"),
            Horizons = (int?)fields.Whole("horizons", 1, Limits.Horizons),
            Particles = (int?)fields.Whole("particles", 256, Limits.Particles) ?? UsualParticles,
        };
    }

    private enum Missing
    {
        Skip,
        Zero,
    }
}
