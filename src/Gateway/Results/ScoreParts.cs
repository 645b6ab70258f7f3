using ZikaCluster.Api.V1;
using ZikaCluster.Engine.Forecasting;
using ZikaCluster.Models.Text;

namespace ZikaCluster.Gateway.Results;

/// <summary>Turns the scores of successive forecasts into the API's message.</summary>
internal static class ScoreParts
{
    public static Scores Of(IReadOnlyList<Scorecard> cards)
    {
        var scores = new Scores();
        foreach ((int index, Scorecard card) in cards.Index())
        {
            scores.Rows.AddRange(card.Periods.Select(period => Messages.Of(period, version: index + 1, Dates.Format(card.Reference))));
        }

        ScoredPeriod[] periods = [.. cards.SelectMany(card => card.Periods)];
        foreach (IGrouping<string, ScoredPeriod> alike in periods.OrderBy(one => one.Ahead).GroupBy(one => one.AheadInWords))
        {
            scores.Summaries.Add(Summarise(alike.Key, [.. alike]));
        }

        scores.Summaries.AddRange(periods.Length > 0 ? [Summarise("all", periods)] : []);
        Warn(converged: null, "failed or were cancelled, and are not scored");
        Warn(converged: false, "had not converged, and are scored all the same");
        return scores;

        void Warn(bool? converged, string what)
        {
            string[] days = [.. cards.Where(card => card.Converged == converged).Select(card => Dates.Format(card.Reference))];
            scores.Warnings.AddRange(days.Length > 0 ? [$"warning: the fits up to {Wording.List(days)} {what}"] : []);
        }
    }

    private static Scores.Types.Summary Summarise(string ahead, ScoredPeriod[] periods) =>
        new()
        {
            Ahead = ahead,
            Forecasts = periods.Length,
            Wis = periods.Average(period => period.Ours.IntervalScore),
            NoChangeWis = periods.Average(period => period.NoChange.IntervalScore),
            Coverage50 = periods.Average(period => period.Ours.IsWithin50 ? 1 : 0),
            Coverage95 = periods.Average(period => period.Ours.IsWithin95 ? 1 : 0),
            NoChangeCoverage95 = periods.Average(period => period.NoChange.IsWithin95 ? 1 : 0),
        };
}
