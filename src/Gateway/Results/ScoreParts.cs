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
            string reference = Dates.Format(card.Reference);
            scores.Rows.AddRange(card.Periods.Select(period => Messages.Of(period, version: index + 1, reference)));
        }

        ScoredPeriod[] periods = [.. cards.SelectMany(card => card.Periods)];
        IEnumerable<ScoredPeriod> nearestFirst = periods.OrderBy(period => period.Ahead);
        foreach (IGrouping<string, ScoredPeriod> alike in nearestFirst.GroupBy(period => period.AheadInWords))
        {
            scores.Summaries.Add(Summarise(alike.Key, [.. alike]));
        }

        if (periods.Length > 0)
        {
            scores.Summaries.Add(Summarise("all", periods));
        }

        scores.Findings.AddRange(Warnings(cards).Select(FindingMessages.Of));
        scores.Warnings.AddRange(scores.Findings.Select(FindingMessages.LineOf));
        return scores;
    }

    private static IEnumerable<Models.Text.Finding> Warnings(IReadOnlyList<Scorecard> cards)
    {
        ILookup<bool?, DateOnly> byConvergence = cards.ToLookup(card => card.Converged, card => card.Reference);
        if (byConvergence.Contains(null))
        {
            yield return Findings.FitsNotScored(byConvergence[null]);
        }

        if (byConvergence.Contains(false))
        {
            yield return Findings.UnconvergedFitsScored(byConvergence[false]);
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
