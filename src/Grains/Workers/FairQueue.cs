namespace ZikaCluster.Grains.Workers;

/// <summary>A job's part in a silo's threads. Its time is on the queue's own clock, and says who is next.</summary>
internal sealed class Share(string job)
{
    public string Job => job;

    public TimeSpan Time { get; set; } = TimeSpan.MinValue;

    /// <summary>Its items that wait or have begun.</summary>
    public int Items { get; set; }

    /// <summary>Those that have begun, and so hold memory.</summary>
    public int Begun { get; set; }
}

/// <summary>
/// Keeps the time that each job has had, so that all get the same however they cut up their work: start-time fair queueing
/// (Goyal, Vin and Cheng 1996). It takes no lock of its own.
/// </summary>
internal sealed class FairQueue
{
    // A job that has been idle starts this far ahead, so a small one is done before it has to share.
    private static readonly TimeSpan IdleCredit = TimeSpan.FromMilliseconds(250);

    private readonly Dictionary<string, Share> _shares = [];
    private TimeSpan _clock;

    public Share Add(string job)
    {
        Share[] busy = [.. _shares.Values.Where(share => share.Items > 0)];
        if (busy.Length > 0)
        {
            // The middle of the pack, and never backwards, or a stream of newcomers would push one another ever further ahead.
            TimeSpan middle = busy.Select(share => share.Time).Order().ElementAt(busy.Length / 2);
            _clock = middle > _clock ? middle : _clock;
        }

        TimeSpan earliest = _clock - IdleCredit;
        if (!_shares.TryGetValue(job, out Share? own))
        {
            Forget(before: busy.Length > 0 ? earliest : TimeSpan.MaxValue);
            _shares[job] = own = new Share(job);
        }

        if (own.Items++ == 0 && own.Time < earliest)
        {
            own.Time = earliest;
        }

        return own;
    }

    // An idle job that is behind would be brought up to the same time as a new one.
    private void Forget(TimeSpan before)
    {
        IEnumerable<Share> idle = _shares.Values.Where(share => share.Items == 0 && share.Time <= before);
        foreach (Share share in idle.ToList())
        {
            _shares.Remove(share.Job);
        }
    }
}
