using ZikaCluster.Engine;
using ZikaCluster.Models.Cases;
using ZikaCluster.Models.Expressions;
using ZikaCluster.Models.ModelFiles;
using ZikaCluster.Models.Resolution;
using ZikaCluster.Models.Text;

namespace ZikaCluster.Grains.Jobs;

/// <summary>Describes a checked scenario in a job's manifest.</summary>
internal static class Manifests
{
    public static JobManifest Of(Scenario scenario, IReadOnlyList<Problem> problems, JobComputations ids)
    {
        Assumption[] assumptions = [.. scenario.Assumptions()];
        string[] parameters = UncertainLabels(scenario, assumptions);
        HashSet<string> uncertain = [.. parameters];
        IEnumerable<NamedArm> named = scenario.Arms.EachTransiently().Concat(scenario.Samples);
        ArmNote[] arms = [.. named.Zip(ids.Arms, (arm, id) => ArmNotes.Of(arm, id, uncertain))];
        return new JobManifest
        {
            Release = Release.Version,
            Engine = EngineVersion.Id,
            Name = scenario.File.Name,
            Title = scenario.File.Title,
            Model = ModelOf(scenario),
            Start = scenario.File.Time.Start,
            Members = scenario.Baseline.Members,
            Arms = arms[..scenario.Arms.Count],
            Samples = arms[scenario.Arms.Count..],
            Comparison = ids.Comparison,
            Repeats = scenario.Baseline.Stochastic?.Repeats,
            Fit = ids.Fit is null ? null : FitOf(scenario, ids.Fit),
            Backtest = ids.Scoring is null ? null : new BacktestNote(ids.Scoring, ids.PastFits),
            Decision = ids.Decision is null ? null : DecisionOf(scenario.Decision!, ids.Decision),
            Outputs = scenario.Outputs,
            Incidences = IncidencesOf(scenario.Baseline),
            Parameters = parameters,
            Measures = [.. scenario.Measures.Select(measure => new MeasureNote(measure.Name, measure.Formula.Text))],
            MainOutput = scenario.MainOutput,
            Assumptions = Array.ConvertAll(assumptions, NoteOf),
            ResolvedScenario = ResolvedScenario.ToJson(scenario),
            Warnings = [.. problems.Select(problem => problem.ToString())],
            Problems = problems,
        };
    }

    public static ModelNote ModelOf(Scenario scenario)
    {
        ModelFile model = scenario.ModelFile;
        string preset = scenario.Preset?.Name ?? ModelFile.DefaultPreset;
        return new ModelNote(model.Name, model.Title, model.About, model.Source, preset);
    }

    // Those of any arm: the baseline's assumptions in their order, then the rest.
    private static string[] UncertainLabels(Scenario scenario, Assumption[] assumptions)
    {
        IEnumerable<Symbol> symbols = scenario.Arms.EachTransiently().SelectMany(arm => arm.Arm.Model.Uncertain);
        string[] labels = [.. symbols.Select(symbol => symbol.Label).Distinct()];
        IEnumerable<string> assumed = assumptions.Select(assumption => assumption.Label);
        IEnumerable<string> cells = scenario.Cells.Parameters.Select(entry => entry.Name);
        return [.. (scenario.Cells.IsWrittenOut ? cells : assumed).Intersect(labels).Union(labels)];
    }

    private static string[] IncidencesOf(Arm arm)
    {
        var weights = new IncidenceWeights(arm.Model);
        IEnumerable<Symbol> counted = arm.Outputs.Where(output => weights.AddsUp(new Variable(output.Slot)));
        return [.. counted.Select(output => Names.WithoutLabels(output.Name)).Distinct()];
    }

    private static FitNote FitOf(Scenario scenario, string computation)
    {
        Fit fit = scenario.Fit!;
        string location = scenario.File.Fit!.Location ?? scenario.File.Name;
        return new FitNote(computation, fit.Observes, location, fit.Observations, fit.Targets)
        {
            Period = fit.Counts.Period,
            Drifting = [.. fit.Arm.Model.Drifts.Select(drift => drift.Parameter.Name)],
            Reported = fit.Reported,
            Locations = fit.Locations,
            IsCombined = fit.Forecast == ForecastMethod.Combined,
        };
    }

    private static DecisionNote DecisionOf(Decision decision, string computation)
    {
        MeasureNote[] limits = [.. decision.Entry.SubjectTo.Select(limit => new MeasureNote(limit.Name, limit.Formula.Text))];
        return new DecisionNote(computation, decision.Names, decision.Entry.Minimise.Formula.Text, limits, Plans: null);
    }

    private static AssumptionNote NoteOf(Assumption assumption)
    {
        string origin = assumption.Origin is { } known ? Keywords.Of(known) : "";
        return new AssumptionNote(assumption.Label, assumption.Value.Text, assumption.Unit, assumption.About, origin);
    }
}
