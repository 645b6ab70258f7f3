using System.Runtime.InteropServices;
using ZikaCluster.Engine.Computations;
using ZikaCluster.Engine.Ensembles;
using ZikaCluster.Engine.Simulation;
using ZikaCluster.Grains;
using ZikaCluster.Grains.Results;
using ZikaCluster.Grains.Scenarios;
using ZikaCluster.Grains.Workers;
using ZikaCluster.Models.Scenarios;
using ZikaCluster.Storage;

namespace ZikaCluster.Tests.Grains;

/// <summary>Drives the real job logic through seeded schedules of faults, in virtual time.</summary>
public class SimulationTests
{
    private static readonly ComputationRequest Request = new(ComputationKind.Ensemble, "c", "", "", 0, []);

    [Fact]
    public void Every_schedule_of_faults_ends_with_each_member_counted_once()
    {
        Arm arm = Scenarios
            .Resolve("parameters: { k: uniform(0, 1) }\nmembers: 2100\ntime: { days: 1 }\noutputs: [X]", Scenarios.Decay)
            .Baseline;
        var compiled = new CompiledArm(arm);
        WorkResult[] pieces =
        [
            .. Enumerable
                .Range(0, MemberRanges.Of(arm).Count)
                .Select(piece => EnsembleWork.Run(compiled, piece, CancellationToken.None)),
        ];
        var expected = new Solved(arm);
        Dictionary<string, int> faults = [];
        for (int seed = 0; seed < 1_000; seed++)
        {
            var world = new World(seed, pieces, faults);

            // Two runs at once are what a silo that was given up for dead, and then woke, brings about.
            Assert.True(
                world.Time.Run(() => Task.WhenAll(Enumerable.Range(0, 1 + (seed % 2)).Select(_ => world.Drive(arm)))),
                $"seed {seed} did not end"
            );

            StoredArm stored = StoredJson.Read<StoredArm>(world.Result);
            Assert.Equal((2100, 2100), (stored.Result.Members, stored.Silos.Values.Sum()));
            Assert.Equal(expected.Result.Bands, stored.Result.Bands);
            Assert.Equal(
                expected.Members("k"),
                MemoryMarshal.Cast<byte, double>(world.Members.Values.SelectMany(bytes => bytes).ToArray().AsSpan()).ToArray()
            );
        }

        Assert.All(["lost", "late", "refused", "repeated", "landed", "dropped", "resumed"], kind =>
            Assert.InRange(faults.GetValueOrDefault(kind), 100, int.MaxValue)
        );
    }

    private sealed class World : IWorkers, IComputationStore
    {
        private readonly Random _random;
        private readonly WorkResult[] _pieces;
        private readonly Dictionary<string, int> _faults;
        private readonly Worker[] _workers;
        private readonly HashSet<int> _answered = [];
        private Chunk? _checkpoint;

        public World(int seed, WorkResult[] pieces, Dictionary<string, int> faults)
        {
            (_random, _pieces, _faults) = (new Random(seed), pieces, faults);
            _workers =
            [
                .. Enumerable.Range(0, _random.Next(1, 5)).Select(index => new Worker(this, $"silo {index}", _random.Next(1, 3))),
            ];
        }

        public VirtualTime Time { get; } = new();

        public byte[] Result { get; private set; }

        public SortedDictionary<long, byte[]> Members { get; } = [];

        /// <summary>Starts again after each failure, as a job does.</summary>
        public async Task Drive(Arm arm)
        {
            for (bool isFinished = false; !isFinished;)
            {
                var run = new ComputationRun(Request, new Ensemble(arm), arm.Members, this, this, Time);
                try
                {
                    await run.Run(CancellationToken.None);
                    isFinished = run.Progress.IsFinished;
                }
                catch (StoreException)
                {
                    await Time.Delay(0.5);
                }
            }
        }

        public IReadOnlyList<IWorker> List() => [.. _workers.Where(_ => _random.Next(10) > 0)];

        public Task<long?> FindFailed(string id) => Task.FromResult<long?>(Result is null ? null : 0);

        public Task<Chunk?> ReadCheckpoint(string id)
        {
            Happens("resumed", _checkpoint is null ? 0 : 1);
            return Task.FromResult(_checkpoint);
        }

        public Task SaveCheckpoint(string id, Chunk checkpoint, IReadOnlyList<Chunk> members) =>
            Write(members, () => _checkpoint = checkpoint.Position > (_checkpoint?.Position ?? -1) ? checkpoint : _checkpoint);

        public Task Finish(string id, ReadOnlyMemory<byte> result, long failed, IReadOnlyList<Chunk> members) =>
            Write(members, () => Result = result.ToArray());

        public Task<IReadOnlyDictionary<string, string>> FindFinished(IReadOnlyList<string> keys) =>
            throw new NotSupportedException();

        public Task DropMembers(IReadOnlyList<string> ids, long from) => throw new NotSupportedException();

        public Task<byte[]?> ReadResult(string id) => throw new NotSupportedException();

        public Task<IReadOnlyList<Chunk>> ReadMembers(string id, long first, long end) => throw new NotSupportedException();

        private async Task Write(IReadOnlyList<Chunk> members, Action change)
        {
            await Time.Delay(0.05 * _random.NextDouble());
            bool isDropped = Happens("dropped", 0.2);
            if (!isDropped && Result is null)
            {
                members.ToList().ForEach(chunk => Members.TryAdd(chunk.Position, chunk.Data.ToArray()));
                change();
            }

            if (isDropped || Happens("landed", 0.3))
            {
                throw new StoreException("no answer", isTransient: true);
            }
        }

        private bool Happens(string kind, double chance)
        {
            bool happens = _random.NextDouble() < chance;
            _faults[kind] = _faults.GetValueOrDefault(kind) + (happens ? 1 : 0);
            return happens;
        }

        private sealed record Worker(World World, string Name, int Threads) : IWorker
        {
            public int Load => 0;

            public async Task<WorkReply> Run(ComputationRequest request, WorkItem item, CancellationToken cancellation)
            {
                // A lost reply shows only as a timeout, long after.
                bool isLost = World.Happens("lost", 0.1);
                await World.Time.Delay(
                    isLost ? 30
                    : World.Happens("late", 0.1) ? 12
                    : World._random.NextDouble()
                );
                if (isLost || World.Happens("refused", 0.1))
                {
                    throw new TimeoutException();
                }

                World.Happens("repeated", World._answered.Add(item.Index) ? 0 : 1);
                return WorkReply.Of(Name, World._pieces[item.Index]);
            }
        }
    }
}
