using ZikaCluster.Engine;
using ZikaCluster.Engine.Summaries;

namespace ZikaCluster.Tests.Engine;

public unsafe class SketchTests
{
    private const int Cells = 16;
    private const int Batch = 16;

    // Each size is the least at which batches are thinned further, where the error is largest. The values come in no order.
    [Theory]
    [InlineData(400_000)]
    [InlineData(2_000_000)]
    [InlineData(8_300_000)]
    [InlineData(33_300_000)]
    public void Thinned_quantiles_of_uniform_values_lie_at_their_levels(int members)
    {
        var random = new Random(members);
        var values = new AlignedArray<double>(Batch * Cells);
        nint[] rows = [.. Enumerable.Range(0, Batch).Select(member => (nint)(values.Pointer + (member * Cells)))];
        var summary = new Summary(columns: 1, Cells, isExact: false, members) { Expected = members };

        // Cell c is uniform on [c − 3, c − 2), and the same draws serve them all.
        for (int done = 0; done < members; done += Batch)
        {
            foreach (double* row in rows)
            {
                double draw = random.NextDouble();
                for (int cell = 0; cell < Cells; cell++)
                {
                    row[cell] = cell - 3 + draw;
                }
            }

            summary.Add(new CellBatch(rows, [0]));
        }

        double[] statistics = summary.Finish();
        Assert.InRange(summary.RankError / members, 0.00025, 0.0004);
        Assert.All(statistics.Chunk(Statistics.Length).Index(), cell =>
            Assert.All(Statistics.Levels.Zip(cell.Item[Statistics.FirstQuantile..]), quantile =>
                Near.Equal(cell.Index - 3 + quantile.First, quantile.Second, 0, 0.002)
            )
        );
        GC.KeepAlive(values);
    }
}
