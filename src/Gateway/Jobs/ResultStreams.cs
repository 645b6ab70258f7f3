using System.Diagnostics;
using ZikaCluster.Api.V1;
using ZikaCluster.Gateway.Capacity;
using ZikaCluster.Gateway.Results;
using ZikaCluster.Models;

namespace ZikaCluster.Gateway.Jobs;

/// <summary>
/// Sends results in turns. Only a stream whose turn it is has a job in memory. Any other keeps its cursor and its last message,
/// and reads the job again when it goes on, so callers that read slowly or never cost little and hold up no one for long.
/// </summary>
internal sealed class ResultStreams(JobClient jobs, GatewayCapacity capacity)
{
    private const int SendingPerSeeking = 3;

    private static readonly TimeSpan ShortestTurn = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LongestStall = TimeSpan.FromSeconds(5);

    public Task SendResults(string id, PartChoice parts, Func<ResultPart, Task> write, CancellationToken cancellation)
    {
        var source = new Source<ResultPart>(
            id,
            (job, from) => ResultParts.Of(job, parts, from, cancellation),
            _ => capacity.Readers
        );
        return Send(source, start: default, write, cancellation);
    }

    public Task SendMembers(StreamMembersRequest request, Func<MemberRows, Task> write, CancellationToken cancellation)
    {
        var source = new Source<MemberRows>(
            request.Id,
            (job, from) => MemberParts.Of(job, request, from, cancellation),
            next => next.Offset < Limits.StoredMembers ? capacity.Readers : capacity.Replays
        );
        return Send(source, new Cursor(0, request.First), write, cancellation);
    }

    private async Task Send<T>(Source<T> source, Cursor start, Func<T, Task> write, CancellationToken cancellation)
    {
        using IDisposable stream = await capacity.Streams.Take(cancellation);
        for (Cursor? next = start; next is { } from;)
        {
            (next, Task lastWrite) = await TakeTurn(source, from, write, cancellation);
            await lastWrite;
        }
    }

    /// <summary>There is no next cursor at the end of the stream.</summary>
    private async Task<(Cursor? Next, Task LastWrite)> TakeTurn<T>(
        Source<T> source,
        Cursor from,
        Func<T, Task> write,
        CancellationToken cancellation
    )
    {
        Places places = source.PlacesAt(from);
        using IDisposable place = await places.Take(cancellation);
        var turn = Stopwatch.StartNew();
        TimeSpan? due = null;
        await foreach ((T message, Cursor? next) in source.Read(await jobs.OpenFinished(source.Job), from))
        {
            // Most of a turn goes on sending, however long it took to find the place again.
            due ??= ShortestTurn + (SendingPerSeeking * turn.Elapsed);
            Task writing = write(message);
            TimeSpan stalled = turn.Elapsed + LongestStall;
            while (!writing.IsCompleted && turn.Elapsed < stalled && !MustMakeWay())
            {
                Task glance = writing.WaitAsync(ShortestTurn / 4, CancellationToken.None);
                await glance.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }

            bool isStalled = !writing.IsCompletedSuccessfully;
            bool needsOtherPlaces = next is not null && source.PlacesAt(next.Value) != places;
            if (next is null || isStalled || needsOtherPlaces || MustMakeWay())
            {
                return (next, writing);
            }
        }

        return (null, Task.CompletedTask);

        bool MustMakeWay() => turn.Elapsed > due && places.AreAwaited;
    }

    /// <summary>Each message comes with the cursor that follows it, or with none if it is known to be the last.</summary>
    private sealed record Source<T>(
        string Job,
        Func<JobReader, Cursor, IAsyncEnumerable<(T Message, Cursor? Next)>> Read,
        Func<Cursor, Places> PlacesAt
    );
}
