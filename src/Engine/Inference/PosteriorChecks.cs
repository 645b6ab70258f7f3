using ZikaCluster.Engine.Analysis;
using ZikaCluster.Engine.Sampling;
using ZikaCluster.Engine.Simulation;
using ZikaCluster.Engine.Summaries;

namespace ZikaCluster.Engine.Inference;

/// <summary>What a posterior implies beyond the counts: its R0, and how many people it infects.</summary>
internal sealed class PosteriorChecks(Fit fit, Posterior posterior)
{
    private const int MostDraws = 2_048;
    private const int DrawsRun = 3 * Batch.Size;
    private const double NearlyEveryone = 0.9;

    // A model with more compartments than this gets fewer draws.
    private const double SmallModel = 15;

    // A population this small counts shares, not people.
    private const double MostForShares = 10;

    private readonly Model _model = fit.Arm.Model;

    /// <summary>The statistics of R0 over the draws. Empty if most have none.</summary>
    public double[] R0()
    {
        int size = _model.Compartments.Length;
        if (size > ModelAnalysis.MostCompartments || NextGeneration.Obstacle(_model) is not null)
        {
            return [];
        }

        // Each costs the cube of the size.
        double affordable = MostDraws * Math.Pow(SmallModel / size, 2);
        int draws = Math.Min(posterior.Count, (int)Math.Clamp(affordable, DrawsRun, MostDraws));
        var reproduction = new Reproduction(new ModelDerivatives(_model));
        var sampler = new Sampler(fit.Arm, posterior);
        double[] slots = [.. sampler.Shared];
        List<double> values = [];
        for (int draw = 0; draw < draws; draw++)
        {
            values.Add(sampler.Draw(draw, slots) is null ? reproduction.OfRun(slots).R0 : double.NaN);
        }

        values.RemoveAll(double.IsNaN);
        return values.Count > draws / 2 ? Statistics.Of([.. values]) : [];
    }

    /// <summary><paramref name="cases"/> is the sum of the counts and of the forecast's medians.</summary>
    public IEnumerable<Finding> Warnings(double cases)
    {
        Symbol[] people = _model.Compartments.Length <= Limits.Compartments ? People() : [];
        if (people.Length == 0)
        {
            yield break;
        }

        (double size, double share) = Infected(people);
        DateOnly end = fit.Targets[^1].Last;
        if (size > MostForShares && cases > size)
        {
            yield return Findings.MoreCasesThanPeople(cases, end, size);
        }
        else if (share >= NearlyEveryone)
        {
            yield return Findings.NearlyEveryoneInfected(share, end);
        }
    }

    // The group whose flows the observed output counts, if it holds susceptibles.
    private Symbol[] People()
    {
        Expr[] observed = [.. fit.Arm.Outputs.Take(fit.Cells).Select(cell => new Variable(cell.Slot))];
        HashSet<Symbol?> counted = [];
        foreach (FlowTotal total in _model.PartsOf(observed).OfType<FlowTotal>())
        {
            counted.UnionWith(total.Flows.Select(flow => _model.Flows[flow].From));
        }

        IEnumerable<Flow> infections = _model.Flows.Where(_model.Infection.Holds);
        HashSet<Symbol?> susceptible = [.. infections.Select(flow => flow.From)];
        List<Symbol> people = [];
        foreach (int[] indices in new Groups(_model).All)
        {
            Symbol[] group = Array.ConvertAll(indices, index => _model.Compartments[index]);
            if (counted.Overlaps(group) && susceptible.Overlaps(group))
            {
                people.AddRange(group);
            }
        }

        return [.. people];
    }

    // Medians over some draws, of how many people there are and of the share infected by the end of the forecast.
    private (double Size, double Share) Infected(Symbol[] people)
    {
        var batch = new Batch(new CompiledArm(CountingInfections(people), posterior: posterior));
        List<double> sizes = [];
        List<double> shares = [];
        foreach (Member member in batch.RunAll(0, DrawsRun, CancellationToken.None))
        {
            sizes.Add(people.Sum(compartment => member.Slots[compartment.Slot]));
            double infections = batch.Output(member, 0)[^1];
            shares.Add(member.Failure is null ? infections / sizes[^1] : 0);
        }

        return (Statistics.Median(sizes), Statistics.Median(shares));
    }

    // The forecast's arm, with one output: all the infections of these people so far.
    private Arm CountingInfections(Symbol[] people)
    {
        List<int> flows = [];
        foreach ((int index, Flow flow) in _model.Flows.Index())
        {
            if (_model.Infection.Holds(flow) && people.Contains(flow.From))
            {
                flows.Add(index);
            }
        }

        var infections = new Symbol(_model.Symbols.Count, "infections", SymbolKind.Output, default)
        {
            Definition = new FlowTotal(isIncidence: false, [.. flows]),
            Uses = Uses.Cumulative,
        };
        Symbol[] symbols = [.. _model.Symbols, infections];
        var model = new Model(symbols, [.. _model.Order, infections], _model.Flows, [])
        {
            Interventions = _model.Interventions,
            Series = _model.Series,

            Drifts = _model.Drifts,
            BurnIn = _model.BurnIn,
        };
        return fit.ForecastArm with { Model = model, Outputs = [infections], Days = [0, fit.EndOf(fit.Targets[^1])] };
    }
}
