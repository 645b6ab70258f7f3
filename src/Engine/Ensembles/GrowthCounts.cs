using ZikaCluster.Engine.Analysis;
using ZikaCluster.Engine.Simulation;

namespace ZikaCluster.Engine.Ensembles;

/// <summary>Counts the members that grow as no real population does: from almost nothing, or without end.</summary>
internal sealed class GrowthCounts
{
    private const double FarLessThanOne = 0.01;
    private const double OneInABillion = 1e-9;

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
        _chains = Feedback.Of(model).Chains;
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

    public IEnumerable<Finding> Warnings(int succeeded)
    {
        bool hasSeveralInfections = _chains.Count(chain => chain[0].IsInfected) > 1;
        for (int chain = 0; chain < _chains.Length; chain++)
        {
            int count = _rebounds[chain];
            if (count == 0)
            {
                continue;
            }

            IEnumerable<string> names = _chains[chain].Select(compartment => compartment.Name);
            double lowest = Math.Max(0, _lowest[chain]);
            yield return _chains[chain][0].IsInfected
                ? Findings.InfectionRebounds(hasSeveralInfections ? names : null, lowest, count, succeeded)
                : Findings.PopulationRebounds(names, lowest, count, succeeded);
        }

        if (_runaways > 0)
        {
            yield return Findings.RunawayGrowth(_model.Compartments[_runaway].Name, _runaways, succeeded);
        }
    }

    private double[] Thresholds()
    {
        double[] medians = _model.Medians();
        double[] initial = Array.ConvertAll(_model.Compartments, compartment => medians[compartment.Slot]);
        double[] sizes = new Groups(_model).Scales(initial);
        double[] thresholds = new double[_chains.Length];
        for (int chain = 0; chain < thresholds.Length; chain++)
        {
            double largest = _chains[chain].Max(compartment => sizes[_model.IndexOf(compartment)]);
            thresholds[chain] = largest > Groups.MostForShares ? FarLessThanOne : OneInABillion;
        }

        return thresholds;
    }
}
