using ZikaCluster.Models.Expressions;
using ZikaCluster.Models.Resolution;
using ZikaCluster.Models.ScenarioFiles;

namespace ZikaCluster.Models.Scenarios;

/// <summary>A lag is read off earlier rows, so those must be there.</summary>
internal static class LagChecks
{
    public static void OfRows(Arm arm, ScenarioFile file, ProblemList problems)
    {
        IEnumerable<Expr> reduced = arm.Model.Of(SymbolKind.Reduction).Select(symbol => symbol.Definition);
        double[] lags = LagsIn(arm, reduced);
        double step = file.Time.Step;
        if (Array.Find(lags, lag => !IsWhole(lag / step)) is > 0 and var between)
        {
            problems.Add(file.SizePlace, Findings.LagBetweenRows(between, step));
        }
        else if (lags.Length > 0 && arm.Model.BurnIn > 0)
        {
            problems.Add(file.SizePlace, Findings.LagIntoBurnIn(lags.Max()));
        }
    }

    /// <summary>A fit's rows are days, and a filter's particles do not keep their earlier ones.</summary>
    public static void OfFit(Fit fit, Place place, ProblemList problems)
    {
        double[] lags = LagsIn(fit.Arm, others: []);
        if (fit.IsFiltered && lags.Length > 0)
        {
            problems.Add(place, Findings.MisplacedLag("the output that a fit with 'drift' or 'stochastic' observes"));
        }
        else if (Array.Find(lags, lag => !IsWhole(lag)) is > 0 and var between)
        {
            problems.Add(place, Findings.LagBetweenRows(between, step: 1));
        }
    }

    private static bool IsWhole(double steps) => Math.Abs(steps - Math.Round(steps)) < TimeSettings.Rounding;

    private static double[] LagsIn(Arm arm, IEnumerable<Expr> others)
    {
        Expr[] rows = [.. arm.Outputs.Select(output => new Variable(output.Slot)), .. others];
        Expr[] lagged = Array.FindAll(rows, row => arm.Model.UsesOf(row).HasFlag(Uses.Lag));
        IEnumerable<FlowTotal> totals = arm.Model.PartsOf(lagged).OfType<FlowTotal>();
        return [.. totals.Select(total => total.Lag).Where(lag => lag > 0)];
    }
}
