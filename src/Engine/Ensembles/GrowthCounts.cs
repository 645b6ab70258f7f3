using ZikaCluster.Engine.Analysis;
using ZikaCluster.Engine.Simulation;

namespace ZikaCluster.Engine.Ensembles;

/// <summary>Counts the members whose growth the equations allow and the world does not: from almost nothing, or without end.</summary>
internal sealed class GrowthCounts
{
    private const double FarLessThanOne = 0.01;
    private const double OneInABillion = 1e-9;

    // A population this small counts shares, not heads.
    private const double MostForShares = 10;

    private readonly Model _model;
    private readonly Symbol[][] _chains;
    private readonly int[] _rebounds;
    private readonly double[] _lowest;
    private double[]? _thresholds;
    private int _runaways;
    private int _runaway;

    public GrowthCounts(Model model)
    {
        _model = model;
        _chains = new Feedback(model).Chains;
        _rebounds = new int[_chains.Length];
        _lowest = new double[_chains.Length];
        Reset();
    }

    public void Reset()
    {
        Array.Clear(_rebounds);
        Array.Fill(_lowest, double.PositiveInfinity);
        (_runaways, _runaway) = (0, -1);
    }

    public void Add(Member member)
    {
        for (int chain = 0; chain < _chains.Length; chain++)
        {
            double trough = member.Troughs[chain];
            if (trough < FarLessThanOne && trough < (_thresholds ??= Thresholds())[chain])
            {
                _rebounds[chain]++;
                _lowest[chain] = Math.Min(_lowest[chain], trough);
            }
        }

        _runaways += member.Runaway >= 0 ? 1 : 0;
        _runaway = Math.Max(_runaway, member.Runaway);
    }

    public void Write(ByteWriter writer)
    {
        writer.Write<int>(_rebounds);
        writer.Write<double>(_lowest);
        writer.Write(_runaways);
        writer.Write(_runaway);
    }

    public void Merge(ref ByteReader reader)
    {
        ReadOnlySpan<int> rebounds = reader.Read<int>(_chains.Length);
        ReadOnlySpan<double> lowest = reader.Read<double>(_chains.Length);
        for (int chain = 0; chain < _chains.Length; chain++)
        {
            _rebounds[chain] += rebounds[chain];
            _lowest[chain] = Math.Min(_lowest[chain], lowest[chain]);
        }

        _runaways += reader.Read<int>();
        _runaway = Math.Max(_runaway, reader.Read<int>());
    }

    public IEnumerable<string> Warnings(int succeeded)
    {
        foreach (int chain in Enumerable.Range(0, _chains.Length).Where(chain => _rebounds[chain] > 0))
        {
            string names = Wording.List(_chains[chain].Select(member => member.Name));
            string low = $"(as little as {Wording.Number(Math.Max(0, _lowest[chain]))}){Among(_rebounds[chain], succeeded)}";
            if (!_chains[chain][0].IsInfected)
            {
                yield return $"{names} grows back from far less than one {low}; in life it would have died out there, "
                    + "so that rebound needs a new introduction";
                continue;
            }

            bool isOneOfSeveral = _chains.Count(other => other[0].IsInfected) > 1;
            yield return $"infection{(isOneOfSeveral ? $" in {names}" : "")} grows back from far less than one infected person "
                + $"{low}; a real outbreak would have ended there, so that rebound needs a new introduction";
        }

        if (_runaways > 0)
        {
            yield return $"{_model.Compartments[_runaway].Name} grows past a trillion{Among(_runaways, succeeded)}, which no real "
                + "population does; give its growth a limit, such as a carrying capacity";
        }
    }

    private static string Among(int count, int succeeded) =>
        succeeded > 1 ? $" in {Wording.Count(count)} of {Wording.Count(succeeded)} members" : "";

    private double[] Thresholds()
    {
        double[] medians = _model.Medians();
        double[] sizes = new Groups(_model).Scales([.. _model.Compartments.Select(compartment => medians[compartment.Slot])]);
        double[] thresholds = new double[_chains.Length];
        for (int chain = 0; chain < thresholds.Length; chain++)
        {
            double largest = _chains[chain].Max(member => sizes[Array.IndexOf(_model.Compartments, member)]);
            thresholds[chain] = largest > MostForShares ? FarLessThanOne : OneInABillion;
        }

        return thresholds;
    }
}
