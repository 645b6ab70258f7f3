using ZikaCluster.Engine.Analysis;
using ZikaCluster.Engine.Simulation;
using ZikaCluster.Engine.Summaries;
using ZikaCluster.Models.ScenarioFiles;

namespace ZikaCluster.Engine.Ensembles;

/// <summary>Finds where an arm's statistics rest on fewer members than ran, and where its R0 may mislead.</summary>
internal sealed class EnsembleWarnings(Arm arm, int succeeded)
{
    private const double PromisedAccuracy = 0.002;
    private const int Deviations = 3;

    private readonly Model _model = arm.Model;

    public Finding[] Of(Summary bands, Summary scalars, List<double> trajectories) =>
        [.. OfOutputs(bands, trajectories), .. OfMeasures(scalars), .. OfReproduction(), .. OfMethod()];

    // How far a quantile of so many values may be off its level. Null if that is within the promise.
    private static double? LevelError(Summary summary, double count)
    {
        double error = Deviations * summary.RankError / count;
        return count > 0 && error > PromisedAccuracy ? Math.Min(1, Math.Round(error, 4)) : null;
    }

    private IEnumerable<Finding> OfOutputs(Summary bands, List<double> trajectories)
    {
        int rows = arm.Days.Length;
        double[] defined = new double[rows];
        foreach ((int output, Symbol symbol) in arm.Outputs.Index())
        {
            for (int row = 0; row < rows; row++)
            {
                defined[row] = CountOf(output, row);
            }

            int first = Array.FindIndex(defined, count => count < succeeded);
            if (first >= 0)
            {
                int incomplete = defined.Count(count => count < succeeded);
                double fewest = defined.Where(count => count > 0).DefaultIfEmpty().Min();
                double? error = LevelError(bands, fewest);
                yield return Findings.OutputUndefined(symbol.Name, incomplete, rows, arm.Days[first], succeeded, error);
            }
        }

        double CountOf(int output, int row)
        {
            if (arm.Members > 1)
            {
                return bands.CountOf(output, row);
            }

            // One member has no bands.
            bool isUndefined = trajectories.Count > 0 && double.IsNaN(trajectories[(output * rows) + row]);
            return isUndefined ? 0 : succeeded;
        }
    }

    private IEnumerable<Finding> OfMeasures(Summary scalars)
    {
        foreach ((int index, Measure measure) in _model.Measures.Index())
        {
            double count = scalars.CountOf(0, _model.Uncertain.Length + index);
            if (count < succeeded)
            {
                yield return Findings.MeasureUndefined(measure.Name, succeeded - count, succeeded, LevelError(scalars, count));
            }
        }
    }

    private IEnumerable<Finding> OfReproduction()
    {
        if (!_model.NeedsR0 && !arm.ReadsRt)
        {
            yield break;
        }

        double[] medians = DayZero.WithInterventions(_model, _model.Medians());
        var reproduction = new Reproduction(new ModelDerivatives(_model));
        foreach (Finding warning in reproduction.WarningsOfRun(_model.Medians()))
        {
            bool holdsForAll = _model.Levels.Length == 0 || _model.Infection.Guesses.Contains(warning);
            yield return holdsForAll ? warning : warning.AtMedians();
        }

        foreach (Intervention intervention in _model.Interventions)
        {
            bool changesR0 = _model.NeedsR0 && medians[intervention.Switch.Slot] != 0 && intervention.Changes.Count > 0;
            if (!changesR0)
            {
                continue;
            }

            Timing timing = intervention.TimingAt(medians);
            double end = timing.EndOf(intervention.When is null ? timing.StartsAround(0).Latest : 0);
            if (end < arm.LastDay)
            {
                yield return Findings.ReproductionUnderIntervention(intervention.Name, end);
            }
        }
    }

    private IEnumerable<Finding> OfMethod()
    {
        if (arm is { Solver.Method: SolverMethod.Taylor, Stochastic: null })
        {
            var equations = new Equations(_model, rowValues: [], new SlotCounter(_model.Symbols.Count));
            var stepped = new StepEquations(equations, equations.HasLoops ? new LoopTables(firstSlot: 0) : null);
            return new MethodChoice(equations, stepped).HasSeries ? [] : [Findings.TaylorCannotPassKinks()];
        }

        return [];
    }
}
