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

    // A population this small counts shares, not people.
    private const double MostForShares = 10;

    private readonly Model _model = fit.Arm.Model;

    /// <summary>The statistics of R0 over the draws. Empty if most have none.</summary>
    public double[] R0()
    {
        int size = _model.Compartments.Length;
        if (NextGeneration.Obstacle(_model) is not null || size > ModelAnalysis.MostCompartments)
        {
            return [];
        }

        // Each costs the cube of the size.
        int draws = Math.Min(posterior.Count, (int)Math.Clamp(MostDraws * Math.Pow(15.0 / size, 2), DrawsRun, MostDraws));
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
    public IEnumerable<string> Warnings(double cases)
    {
        Symbol[] people = People();
        if (people.Length == 0)
        {
            yield break;
        }

        (double size, double share) = Infected(people);
        string end = Dates.Format(fit.Targets[^1].Last);
        if (size > MostForShares && cases > size)
        {
            yield return $"the counts and the forecast come to {Wording.Count(cases)} cases by {end}, which is more cases than "
                + $"the model has people ({Wording.Count(size)}); set its population to that of the place";
        }
        else if (share >= NearlyEveryone)
        {
            yield return $"the fit implies that nearly everyone is infected: infections come to {100 * share:0} % of the "
                + $"population by {end}. The outbreak then ends for lack of people, which the counts cannot confirm; check the "
                + "population and the share of cases that is reported";
        }
    }

    // The group whose flows the observed output counts, if it holds susceptibles.
    private Symbol[] People()
    {
        IEnumerable<FlowTotal> totals = _model.PartsOf([new Variable(fit.Arm.Outputs[0].Slot)]).OfType<FlowTotal>();
        HashSet<Symbol?> counted = [.. totals.SelectMany(total => total.Flows).Select(flow => _model.Flows[flow].From)];
        HashSet<Symbol?> susceptible = [.. _model.Flows.Where(_model.Infection.Holds).Select(flow => flow.From)];
        IEnumerable<Symbol[]> groups = new Groups(_model).All.Select(group => Array.ConvertAll(group, i => _model.Compartments[i]));
        return [.. groups.Where(group => counted.Overlaps(group) && susceptible.Overlaps(group)).SelectMany(group => group)];
    }

    // Medians over some draws, of how many people there are and of the share infected by the end of the forecast.
    private (double Size, double Share) Infected(Symbol[] people)
    {
        int[] flows = [.. Enumerable.Range(0, _model.Flows.Count).Where(i => Infects(_model.Flows[i], people))];
        var infections = new Symbol(_model.Symbols.Count, "infections", SymbolKind.Output, default)
        {
            Definition = new FlowTotal(isIncidence: false, flows),
            Uses = Uses.Cumulative,
        };
        var model = new Model([.. _model.Symbols, infections], [.. _model.Order, infections], _model.Flows, [])
        {
            Interventions = _model.Interventions,
            Series = _model.Series,
        };
        Arm arm = fit.ForecastArm with { Model = model, Outputs = [infections], Days = [0, fit.ForecastArm.LastDay] };
        var batch = new Batch(new CompiledArm(arm, posterior: posterior));
        List<double> sizes = [];
        List<double> shares = [];
        foreach (Member member in batch.RunAll(0, DrawsRun, CancellationToken.None))
        {
            sizes.Add(people.Sum(compartment => member.Slots[compartment.Slot]));
            shares.Add(member.Failure is null ? batch.Output(member, 0)[^1] / sizes[^1] : 0);
        }

        return (Statistics.Quantile([.. sizes.Order()], 0.5), Statistics.Quantile([.. shares.Order()], 0.5));
    }

    private bool Infects(Flow flow, Symbol[] people) => _model.Infection.Holds(flow) && people.Contains(flow.From);
}
