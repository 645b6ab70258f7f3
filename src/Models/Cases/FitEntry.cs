using ZikaCluster.Models.Documents;
using ZikaCluster.Models.Expressions;

namespace ZikaCluster.Models.Cases;

internal enum Likelihood
{
    NegativeBinomial,
    Poisson,
}

internal enum ForecastMethod
{
    Model,
    Combined,
}

/// <summary>A scenario's <c>fit</c> as its file states it.</summary>
internal sealed class FitEntry(Node node, Fields fields, ProblemList problems)
{
    private const string UsualDispersion = "loguniform(0.5, 200)";

    private const double LeastShareReported = 0.01;

    public Place Place { get; } = node.Place;

    public ScalarNode? Data { get; } = FitKeys.Data.Read(fields);

    public ScalarNode? Observes { get; } = FitKeys.Observes.Read(fields);

    /// <summary>The case file's column for each index, in a fit by cell.</summary>
    public IReadOnlyList<Entry> By { get; } = FitKeys.By.Entries(fields);

    /// <summary>Null for Poisson counts.</summary>
    public Formula? Dispersion { get; } = ReadDispersion(node, fields, problems);

    public CaseOptions Reading { get; } = CaseOptions.Read(fields, KeysPlace.Fit, problems);

    public string? Location { get; } = FitKeys.Location.Read(fields)?.Text;

    public int? Horizons { get; } = (int?)FitKeys.Horizons.Read(fields);

    public int? Particles { get; } = (int?)FitKeys.Particles.Read(fields);

    public DriftEntry[] Drifts { get; } = FitKeys.Drift.Read(fields, problems);

    public ForecastMethod Forecast { get; } = FitKeys.Forecast.Read(fields) ?? ForecastMethod.Model;

    /// <summary>Null if it is not given.</summary>
    public double[]? Reported { get; } = ReadShares(fields, problems);

    public Fields Written { get; } = fields;

    public static FitEntry Read(Node node, ProblemList problems)
    {
        Fields fields = FitKeys.All.Open(node, problems);
        if (!fields.Has(FitKeys.Data) && node is MapNode or ScalarNode { Text: "" })
        {
            problems.Add(node.Place, Findings.FitWithoutData());
        }

        var entry = new FitEntry(node, fields, problems);
        if (entry.By.Count > 0 && (entry.Forecast == ForecastMethod.Combined || entry.Reported is not null))
        {
            string other = entry.Reported is null ? "'forecast: combined'" : "'reported'";
            problems.Add(fields[FitKeys.By]!.Place, Findings.NotWithFitByCell(other));
        }

        return entry;
    }

    private static double[]? ReadShares(Fields fields, ProblemList problems)
    {
        if (FitKeys.Reported.Read(fields) is not { } written)
        {
            return null;
        }

        List<double> shares = [];
        foreach (ScalarNode share in written)
        {
            double? value = fields.FormulaOf(share)?.Syntax.AsNumber();
            if (value is not (>= LeastShareReported and <= 1))
            {
                problems.Add(share.Place, Findings.BadShareReported(share.Text, LeastShareReported));
            }

            shares.Add(value ?? 1);
        }

        return [.. shares];
    }

    private static Formula? ReadDispersion(Node node, Fields fields, ProblemList problems)
    {
        if (FitKeys.Likelihood.Read(fields) != Likelihood.Poisson)
        {
            return FitKeys.Dispersion.Read(fields) ?? fields.FormulaOf(
                new ScalarNode(node.Place, UsualDispersion, IsVerbatim: false)
            );
        }

        if (fields[FitKeys.Dispersion] is { } idle)
        {
            problems.Add(idle.Place, Findings.UnusedDispersion());
        }

        return null;
    }
}
