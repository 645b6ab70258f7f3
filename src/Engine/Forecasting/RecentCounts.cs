using ZikaCluster.Models.Cases;

namespace ZikaCluster.Engine.Forecasting;

/// <summary>
/// Counts as the statistical forecast takes them: in equal blocks of a week or more that end with the last one, with gaps
/// bridged, and with late reports allowed for.
/// </summary>
internal sealed class RecentCounts
{

    /// <summary>Each observation is divided by the share that it has so far.</summary>
    public RecentCounts(IReadOnlyList<Observation> observations, Func<int, double> shareReported, Period period)
    {
        Last = observations[^1].Last;
        BlockDays = Math.Max(Dates.Week, period.MeanDays);
        int origin = observations[0].First.DayNumber;
        Daily = new double[Last.DayNumber + 1 - origin];
        int reached = 0;
        foreach ((int index, Observation row) in observations.Index())
        {
            int first = row.First.DayNumber - origin;
            double rate = row.Count / shareReported(index) / row.Days;
            for (int day = reached; day < first; day++)
            {
                double share = (day - reached + 0.5) / (first - reached);
                Daily[day] = double.Lerp(Daily[reached - 1], rate, share);
            }

            Daily.AsSpan(first, row.Days).Fill(rate);
            reached = first + row.Days;
        }
    }

    public DateOnly Last { get; }

    public double BlockDays { get; }

    /// <summary>Cases a day, up to the last.</summary>
    public double[] Daily { get; }

    /// <summary>Oldest first. Days left over at the start make a block only if there is no other.</summary>
    public double[] Blocks()
    {
        // For weeks this is the whole number. Months differ in length, so the oldest counts only with two days to spare.
        int whole = (int)(((Daily.Length + 1) / BlockDays) - 0.1);
        double[] blocks = new double[Math.Max(1, whole)];
        for (int back = 0; back < blocks.Length; back++)
        {
            int end = Daily.Length - (int)Math.Round(back * BlockDays);
            int first = Math.Max(0, Daily.Length - (int)Math.Round((back + 1) * BlockDays));
            blocks[^(back + 1)] = BlockDays * Daily[first..end].Average();
        }

        return blocks;
    }

    /// <summary>How many blocks the middle of a period lies past that of the last block.</summary>
    public double HorizonOf(Observation target)
    {
        double middle = target.Last.DayNumber - Last.DayNumber - (target.Days / 2.0);
        return (middle / BlockDays) + 0.5;
    }
}
