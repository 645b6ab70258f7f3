using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace ZikaCluster.Reports.Charts;

/// <summary>What money buys: the best plans that a search tried at each cost, with each budget's winner.</summary>
internal static class PlanCharts
{
    public static Figure Frontier(RunResults results, PlanRows plans)
    {
        string goal = results.Overview.Decision.Minimise;
        (LinearAxis costs, LinearAxis values) = (Chart.Numbers(Say("cost")), Chart.Numbers(goal, hasGrid: true));
        costs.MinimumPadding = costs.MaximumPadding = 0.02;
        values.MinimumPadding = values.MaximumPadding = 0.06;
        PlotModel chart = Chart.New(costs, values);
        chart.AddLegend();

        var tried = new StairStepSeries { Title = Say("the best tried for that cost"), Color = Chart.Colour(0) };
        tried.Points.AddRange(plans.Frontier.Select(plan => new DataPoint(plan.Cost, plan.Value)));
        chart.Series.Add(tried);

        var winners = new ScatterSeries { Title = Say("chosen"), MarkerType = MarkerType.Circle, MarkerFill = Chart.Colour(1) };
        foreach (PlanRow row in plans.Rows.Where(row => double.IsFinite(row.Value)))
        {
            winners.Points.Add(new ScatterPoint(row.Cost, row.Value, size: 5));
            chart.Series.Add(
                new LineSeries { Color = Chart.Colour(1), Points = { new(row.Cost, row.Low), new(row.Cost, row.High) } }
            );
        }

        chart.Series.Add(winners);
        chart.AddReadouts(plans.Frontier.Select(plan => (plan.Cost, Readout(plan))));
        return new Figure(chart, Say("The least {0} for each cost", goal));

        string Readout(TriedPlan plan) =>
            $"{PlanWording.Choices(results, plan)}\n{Say("cost")}: {Formatting.Rounded(plan.Cost)}\n"
            + $"{goal}: {Formatting.Rounded(plan.Value)}";
    }
}
