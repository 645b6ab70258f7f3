using ZikaCluster.Models.ModelFiles;

namespace ZikaCluster.Engine.Analysis;

internal enum Verdict
{
    Reproduced,
    MatchedByConstruction,
    Misprinted,
    NotReproducible,
}

internal sealed record CheckedFigure(PrintedFigure Figure, double Printed, double Ours, Verdict Verdict);

/// <summary>Sets each figure that a model's source prints beside the one that its flows give.</summary>
internal static class PrintedFigures
{
    public static IEnumerable<CheckedFigure> Check(ModelFile file, CancellationToken cancellation)
    {
        foreach (IGrouping<string, PrintedFigure> figures in file.Printed.GroupBy(figure => figure.Preset))
        {
            var problems = new ProblemList();
            Model model = ModelFileChecks.ResolvePrinted(
                file,
                figures.Key,
                new TimeTables(_ => null, entries: [], run: null, problems),
                problems
            );
            var analysis = new ModelAnalysis(model, cancellation);
            foreach (PrintedFigure figure in figures)
            {
                Measure formula = model.Measures.First(measure => measure.Name == figure.Label);
                double printed = formula.Value.Evaluate(analysis.Values);
                double ours = Compute(figure, model, analysis);
                yield return new CheckedFigure(figure, printed, ours, Judge(figure, printed, ours));
            }
        }
    }

    // The file says only what agreement or disagreement would mean. Which of them holds is measured.
    private static Verdict Judge(PrintedFigure figure, double printed, double ours)
    {
        if (Math.Abs(ours - printed) <= figure.Tolerance(printed))
        {
            return figure.IsFitted ? Verdict.MatchedByConstruction : Verdict.Reproduced;
        }

        return figure.Misprint.Length > 0 ? Verdict.Misprinted : Verdict.NotReproducible;
    }

    private static double Compute(PrintedFigure figure, Model model, ModelAnalysis analysis)
    {
        Symbol[] about = [.. figure.Names.Select(name => model.Find(name.Text)!)];
        return figure.Kind switch
        {
            FigureKind.R0 => analysis.Reproduction.R0,
            FigureKind.TypeNumber => analysis.TypeNumber(about[0]),
            FigureKind.Elasticity => analysis.InfluenceOf(about[0]).Elasticity,
            FigureKind.Threshold => analysis.InfluenceOf(about[0]).Threshold,
            FigureKind.DiseaseFree => In(analysis.Reproduction.DiseaseFree),
            FigureKind.Endemic => In(
                analysis.Equilibria.LastOrDefault(point => point is { IsEndemic: true, IsStable: true })?.State
            ),
            _ => analysis.BlockPolynomial(about).Skip(figure.Index).DefaultIfEmpty(double.NaN).First(),
        };

        double In(double[]? state) => state?[model.IndexOf(about[0])] ?? double.NaN;
    }
}
