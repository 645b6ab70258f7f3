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

    private readonly Model _model = fit.Arm.Model;

    /// <summary>The statistics of R0 over the draws. Empty if most have none.</summary>
    public double[] R0()
    {
        int size = _model.Compartments.Length;
        if (size > ModelAnalysis.MostCompartments || NextGeneration.Obstacle(_model) is not null)
        {
            return [];
        }

        double affordable = MostDraws * ModelAnalysis.AffordableShare(size);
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

        (double size, double renewed, double share) = Infected(people);
        DateOnly end = fit.Targets[^1].Last;
        if (size > Groups.MostForShares && cases > size + renewed)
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
        IEnumerable<Symbol> cells = fit.Arm.Outputs.Take(fit.Cells);
        Expr[] observed = [.. cells.Select(cell => new Variable(cell.Slot))];
        HashSet<Symbol?> counted = [];
        foreach (FlowTotal total in _model.PartsOf(observed).OfType<FlowTotal>())
        {
            counted.UnionWith(total.Flows.Select(flow => _model.Flows[flow].From));
        }

        HashSet<Symbol?> susceptible = Susceptible();
        List<Symbol> people = [];
        foreach (int[] indices in new Groups(_model).All)
        {
            Symbol[] group = _model.CompartmentsAt(indices);
            if (counted.Overlaps(group) && susceptible.Overlaps(group))
            {
                people.AddRange(group);
            }
        }

        return [.. people];
    }

    private HashSet<Symbol?> Susceptible() => [.. _model.InfectionFlows().Select(flow => flow.From)];

    /// <summary>
    /// Medians over some draws, by the end of the forecast: how many people there are, how many births and waning have made
    /// susceptible, and the share that infection has taken beyond those.
    /// </summary>
    private (double Size, double Renewed, double Share) Infected(Symbol[] people)
    {
        var batch = new Batch(new CompiledArm(Counting(people), posterior: posterior));
        List<double> sizes = [];
        List<double> renewed = [];
        List<double> shares = [];
        foreach (Member member in batch.RunAll(0, DrawsRun, CancellationToken.None))
        {
            bool hasRun = member.Failure is null;
            sizes.Add(people.Sum(compartment => member.Slots[compartment.Slot]));
            renewed.Add(hasRun ? batch.Output(member, 1)[^1] : 0);
            double infections = hasRun ? batch.Output(member, 0)[^1] : 0;
            shares.Add((infections - renewed[^1]) / sizes[^1]);
        }

        return (Statistics.Median(sizes), Statistics.Median(renewed), Statistics.Median(shares));
    }

    // The forecast's arm, with two outputs: these people's infections so far, and those of them made susceptible.
    private Arm Counting(Symbol[] people)
    {
        HashSet<Symbol?> susceptible = [.. Susceptible().Intersect(people)];
        int slot = _model.Symbols.Count;
        Symbol[] outputs =
        [
            TotalOf(slot, "infections", flow => _model.Infection.Holds(flow) && susceptible.Contains(flow.From)),
            TotalOf(slot + 1, "renewed", flow => susceptible.Contains(flow.To) && !susceptible.Contains(flow.From)),
        ];
        Symbol[] symbols = [.. _model.Symbols, .. outputs];
        Symbol[] order = [.. _model.Order, .. outputs];
        var model = new Model(symbols, order, _model.Flows, [])
        {
            Interventions = _model.Interventions,
            Series = _model.Series,
            Drifts = _model.Drifts,
            BurnIn = _model.BurnIn,
        };
        int lastDay = fit.EndOf(fit.Targets[^1]);
        return fit.ForecastArm with { Model = model, Outputs = outputs, Days = [0, lastDay] };
    }

    private Symbol TotalOf(int slot, string name, Func<Flow, bool> counts)
    {
        int[] flows = Vectors.Indices(_model.Flows.Count, flow => counts(_model.Flows[flow]));
        return new Symbol(slot, name, SymbolKind.Output, default)
        {
            Definition = flows.Length > 0 ? new FlowTotal(isIncidence: false, flows) : new Constant(0),
            Uses = Uses.Cumulative,
        };
    }
}
