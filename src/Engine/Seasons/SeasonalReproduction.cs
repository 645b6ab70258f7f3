using ZikaCluster.Engine.Analysis;

namespace ZikaCluster.Engine.Seasons;

/// <summary>A seasonal R0, or NaN. The warnings say why it is undefined, or what it leaves out.</summary>
internal sealed record SeasonalResult(double R0, IReadOnlyList<Finding> Warnings);

/// <summary>
/// The R0 of a model whose rates repeat (Bacaër and Guernaoui 2006; Wang and Zhao 2008): the λ at which the monodromy matrix
/// of F(t)/λ − V(t), along the periodic disease-free solution, has a spectral radius of 1. It is at the arm's medians.
/// </summary>
internal sealed class SeasonalReproduction
{
    public const double ShortestPeriod = 0.01;
    public const double LongestPeriod = 100_000;
    private const double Tolerance = 1e-7;
    private const double LoosestTolerance = 1e-4;
    private const int MostParts = 64;

    private readonly Dynamics _dynamics;
    private readonly HealthyState _healthy;
    private readonly double[] _dayZero;
    private readonly Cycle _cycle;
    private readonly List<Finding> _warnings = [];
    private readonly CancellationToken _cancellation;

    private SeasonalReproduction(Model model, double period, CancellationToken cancellation)
    {
        var derivatives = new ModelDerivatives(model);
        _dynamics = new Dynamics(derivatives);
        _healthy = new HealthyState(derivatives);
        _dayZero = model.Medians();
        _cycle = new Cycle(_dynamics, _dayZero, period);
        _cancellation = cancellation;
    }

    private Model Model => _dynamics.Model;

    public static SeasonalResult Of(Arm arm, double period, CancellationToken cancellation)
    {
        var seasonal = new SeasonalReproduction(arm.Model, period, cancellation);
        return new SeasonalResult(seasonal.Find(arm.LastDay), seasonal._warnings);
    }

    private double Find(double lastDay)
    {
        List<Stretch> stretches = _cycle.Stretches();
        var repetition = new Repetition(_cycle);
        if ((_dynamics.ModelDerivatives.Obstacle ?? repetition.Obstacle(stretches, lastDay)) is { } obstacle)
        {
            return Undefined(obstacle);
        }

        string[] irregular = [.. repetition.IrregularSeries()];
        if (irregular.Length > 0)
        {
            _warnings.Add(Findings.SeriesDoesNotRepeat(irregular, _cycle.Period));
        }

        if (DiseaseFreeOrbit(stretches) is not { } orbit)
        {
            return Undefined(Findings.NoPeriodicDiseaseFreeState());
        }

        if (ObstacleAlong(orbit) is { } alongOrbit)
        {
            return Undefined(alongOrbit);
        }

        foreach (Symbol emptied in _healthy.Emptied(_dynamics.Initial, orbit.Peaks))
        {
            _warnings.Add(Findings.SusceptiblesEmptyOverSeasons(emptied.Name));
        }

        return Threshold(new Slicer(_cycle, orbit, _cancellation));
    }

    private double Undefined(Finding reason)
    {
        _warnings.Add(reason);
        return double.NaN;
    }

    private Orbit? DiseaseFreeOrbit(List<Stretch> stretches)
    {
        double[] slots = _cycle.GoTo(0);
        double[] start = _healthy.IsStated ? _healthy.Stated(slots) : _healthy.Guess(_dynamics.Initial);
        var finder = new PeriodicOrbitFinder(_cycle, stretches, _cancellation);
        Orbit? orbit = _dynamics.IsDiseaseFree(start) ? finder.From(start) : null;
        HashSet<Intervention> leftOut = [.. Model.Interventions.Where(IsLeftOut)];
        foreach (Intervention single in Model.Interventions.Where(MovesOnce).OrderBy(one => _cycle.TimingOf(one).From))
        {
            if (orbit is null)
            {
                break;
            }

            // A move counts if the model does not come back from it.
            double[] moved = [.. orbit.Start];
            double amount = DayZero.Make(Model, single.Move!, _dayZero, moved);
            double[] before = orbit.Start;
            orbit = finder.From(moved);
            if (orbit is not null && Vectors.AreWithin(1e-3 * amount, orbit.Start, before))
            {
                leftOut.Add(single);
            }
        }

        if (leftOut.Count > 0)
        {
            IEnumerable<Intervention> asWritten = Model.Interventions.Where(leftOut.Contains);
            _warnings.Add(Findings.SeasonalR0LeavesOut(asWritten.Select(one => one.Name)));
        }

        return orbit;
    }

    private bool MovesOnce(Intervention intervention)
    {
        bool isOnce = _cycle.TimingOf(intervention) is { From: >= 0, Every: double.PositiveInfinity };
        return isOnce && intervention is { When: null, Move: { } move } && DayZero.IsAmongHealthy(Model, move);
    }

    // A single move of cases, such as the one that starts an outbreak, has no bearing on a threshold.
    private bool IsLeftOut(Intervention intervention)
    {
        bool repeats = double.IsFinite(_cycle.TimingOf(intervention).Every);
        if (_cycle.Endless.Contains(intervention))
        {
            return repeats && _cycle.IsImport(intervention.Move);
        }

        return repeats || intervention.When is not null || intervention.Changes.Count > 0;
    }

    private Finding? ObstacleAlong(Orbit orbit)
    {
        foreach (OrbitStep step in orbit.Steps)
        {
            _cycle.GoTo(step.Middle);
            if ((_dynamics.FlowWithNoSlope(step.State) ?? _dynamics.FlowWithNoValue(step.State)) is { } steep)
            {
                return Findings.NoFiniteSlope(steep.Name);
            }

            foreach ((Flow flow, double rate) in Model.Flows.Zip(_dynamics.Rates(step.State)))
            {
                if (Math.Abs(rate) > Traces.Nothing && Model.TouchesInfected(flow))
                {
                    return Findings.NeverDiseaseFree(flow.Name);
                }
            }
        }

        return null;
    }

    // Halves the slices until Richardson's extrapolation stops changing.
    private double Threshold(Slicer slicer)
    {
        var coarse = new Monodromy(_dynamics, slicer.Slices(parts: 1), _cancellation);
        if (!coarse.DiesOut)
        {
            return Undefined(Findings.InfectionOutlastsTransmission());
        }

        double last = coarse.Threshold(guess: 1, step: 0.5);
        double best = last;
        double change = last == 0 ? 0 : double.NaN;
        int mostParts = Math.Min(MostParts, slicer.MostSlices / slicer.CoarseCount);
        for (int parts = 2; parts <= mostParts && last > 0; parts *= 2)
        {
            var fine = new Monodromy(_dynamics, slicer.Slices(parts), _cancellation);
            double next = fine.Threshold(last, step: 1e-3);
            double extrapolated = next + ((next - last) / 3);
            change = Math.Abs((extrapolated / best) - 1);
            (last, best) = (next, extrapolated);

            if (change < Tolerance)
            {
                break;
            }
        }

        return change < LoosestTolerance ? best : Undefined(Findings.SeasonsUnresolved());
    }
}
