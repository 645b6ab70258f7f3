using ZikaCluster.Models.Text;

namespace ZikaCluster.Grains.Jobs;

/// <summary>
/// Stops a job from killing its silo for ever. The store counts a job's starts since it last made progress. A silo's death
/// takes its other jobs with it, so suspects first run one at a time, and only then is one of them blamed.
/// </summary>
internal sealed class Quarantine(IJobStore store) : IDisposable
{
    private const int SuspectAfter = 2;
    private const int MostStarts = 4;

    private readonly SemaphoreSlim _suspects = new(1);

    /// <summary>Counts a start, once the job may make it. Throws if it has had too many.</summary>
    public async Task<Stay> Enter(string job, CancellationToken cancellation)
    {
        long before = await store.CountStarts(job);
        if (before >= MostStarts)
        {
            throw new ServiceException(Findings.JobKillsItsSilo(MostStarts), isTransient: false);
        }

        bool isSuspect = before >= SuspectAfter;
        if (isSuspect)
        {
            await _suspects.WaitAsync(cancellation);
        }


        // A start that goes uncounted does less harm than a job that waits for the count.
        await store.SetStarts(job, before + 1).Ended();
        return new Stay(store, job, before, isSuspect ? _suspects : null);
    }

    public void Dispose() => _suspects.Dispose();

    internal sealed class Stay(IJobStore store, string job, long before, SemaphoreSlim? suspects)
    {
        private long _before = before;
        private SemaphoreSlim? _held = suspects;

        /// <summary>The job has made progress, so only this start is still to be held against it.</summary>
        public async Task Clear()
        {
            Release();
            if (_before > 0)
            {
                await store.SetStarts(job, 1);
                _before = 0;
            }
        }

        /// <summary>The job is stopping in good order, so this start was no death.</summary>
        public Task Leave()
        {
            Release();
            return store.SetStarts(job, _before);
        }

        public void Release()
        {
            _held?.Release();
            _held = null;
        }
    }
}
