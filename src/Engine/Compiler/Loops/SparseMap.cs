using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ZikaCluster.Engine.Compiler;

/// <summary>
/// A sparse matrix that multiplies a column of cells. Rows are held in slices of four, each padded to its longest (Monakov,
/// Lokhmotov and Avetisyan 2010), so that a vector takes one entry of each. The weights are a member's own, and lie in its slots.
/// </summary>
internal sealed unsafe class SparseMap
{
    private const int Slice = 4;

    private readonly int[] _sliceEnds;
    private readonly int[] _sources;

    /// <summary>Each row lists the cells that it adds up.</summary>
    public SparseMap(int[][] rows, Func<int, int> takeSlots)
    {
        _sliceEnds = new int[(rows.Length + Slice - 1) / Slice];
        int end = 0;
        foreach ((int index, int[][] slice) in rows.Chunk(Slice).Index())
        {
            end += Slice * slice.Max(row => row.Length);
            _sliceEnds[index] = end;
        }

        FirstWeight = takeSlots(end);
        _sources = new int[end];
        for (int row = 0; row < rows.Length; row++)
        {
            for (int entry = 0; entry < rows[row].Length; entry++)
            {
                _sources[PlaceOf(row, entry)] = rows[row][entry];
            }
        }
    }

    public int FirstWeight { get; }

    /// <summary>Where an entry's weight lies, after the first. Those of the padding must stay 0.</summary>
    public int PlaceOf(int row, int entry)
    {
        int sliceStart = row < Slice ? 0 : _sliceEnds[(row / Slice) - 1];
        return sliceStart + (entry * Slice) + (row % Slice);
    }

    /// <summary>It writes whole slices.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(double* slots, double* cells, double* result)
    {
        double* weights = slots + FirstWeight;
        fixed (int* sources = _sources)
        {
            nint next = 0;
            foreach (int end in _sliceEnds)
            {
                Vector256<double> sum = Vector256<double>.Zero;
                for (; next < end; next += Slice)
                {
                    int* at = sources + next;
                    Vector256<double> values = Vector256.Create(cells[at[0]], cells[at[1]], cells[at[2]], cells[at[3]]);
                    Vector256<double> weight = Vector256.Load(weights + next);

                    // Padding must not bring in another cell's NaN.
                    values = Vector256.AndNot(values, Vector256.Equals(weight, Vector256<double>.Zero));
                    sum = Vector256.MultiplyAddEstimate(weight, values, sum);
                }

                sum.Store(result);
                result += Slice;
            }
        }
    }
}
