using ZikaCluster.Models.Cases;
using ZikaCluster.Models.Documents;
using ZikaCluster.Models.ModelFiles;
using ZikaCluster.Models.Scenarios;

namespace ZikaCluster.Models.ScenarioFiles;

/// <summary>Checks the shape of a scenario file. What its names mean is checked when it is resolved.</summary>
internal static class ScenarioFileReader
{
    private const int DefaultTrajectories = 20;
    private const double ShortestTime = 1e-9;

    public static ScenarioFile? Read(SourceFile file, ProblemList problems)
    {
        if (YamlReader.Read(file, problems) is not { } root)
        {
            return null;
        }

        if (ModelFileReader.IsModel(root))
        {
            problems.Error(
                root.Place,
                $"this is a model, not a scenario; run a file that says 'model: {Path.GetFileName(file.Name)}'"
            );
            return null;
        }

        var fields = new Fields(
            root,
            problems,
            [
                "model",
                "format",
                "name",
                "title",
                "preset",
                "parameters",
                "initial",
                "time",
                "members",
                "seed",
                "sampling",
                "solver",
                "outputs",
                "trajectories",
                "measures",
                "interventions",
                "what_if",
                "sweep",
                "sensitivity",
                "fit",
            ]
        );
        FileFormat.Check(fields, problems);
        if (fields["fit"] is not null && fields["sensitivity"] is { } sensitivity)
        {
            problems.Error(sensitivity.Place, "sensitivity needs independent draws, and a fit's are not; remove one of the two");
        }

        if (fields["model"] is null && root is MapNode)
        {
            problems.Error(root.Place, "the scenario names no model; add a line such as 'model: outbreak'");
        }

        if (fields["outputs"] is ListNode { Items: [] } none)
        {
            problems.Error(none.Place, "'outputs' is empty; name at least one, or remove the key to get them all");
        }

        TimeSettings time = ReadTime(fields, problems);
        return new ScenarioFile
        {
            Name = ReadName(fields, file, problems),
            Title = fields.Text("title") ?? "",
            Model = fields.Scalar("model"),
            Preset = fields.Scalar("preset"),
            Overrides = Overrides.Read(fields),
            Time = time,
            Members = (int?)fields.Whole("members", 1, Limits.Members),
            Seed = fields.Whole("seed", 0, long.MaxValue) ?? 0,
            Sampling = fields.Choice<SamplingMethod>("sampling") ?? SamplingMethod.Random,
            Solver = ReadSolver(fields, problems),
            Outputs = fields["outputs"] is { } outputs ? fields.ScalarsOf(outputs) : null,
            Trajectories = (int?)fields.Whole("trajectories", 0, Limits.StoredMembers) ?? DefaultTrajectories,
            Measures = fields["measures"] is null ? null : fields.Assignments("measures", Limits.Measures),
            Interventions = InterventionEntry.ReadAll(fields, problems),
            Arms = [.. ArmEntry.ReadWhatIf(fields, problems), .. ArmEntry.ReadSweep(fields, problems)],
            Sensitivity = fields.Choice<Sensitivity>("sensitivity"),
            SensitivityPlace = (fields["sensitivity"] ?? root).Place,
            Fit = fields["fit"] is { } fit ? FitEntry.Read(fit, problems) : null,
            Written = fields,
            SizePlace = (fields["time"] ?? fields["outputs"] ?? root).Place,
        };
    }

    private static string ReadName(Fields fields, SourceFile file, ProblemList problems)
    {
        ScalarNode? name = fields.Scalar("name");
        if (name is not null && (name.Text.Length > Limits.NameLength || name.Text.Any(char.IsControl)))
        {
            problems.Error(name.Place, $"a name is one line of at most {Limits.NameLength} characters; put the rest in 'title'");
        }

        return name?.Text ?? Path.GetFileNameWithoutExtension(file.Name);
    }

    private static TimeSettings ReadTime(Fields scenario, ProblemList problems)
    {
        Fields fields = scenario.Section("time", "days", "step", "start");
        var defaults = new TimeSettings();
        var time = new TimeSettings(
            fields.Date("start"),
            fields.Number("days", ShortestTime, Limits.Days) ?? defaults.Days,
            fields.Number("step", ShortestTime, Limits.Days) ?? defaults.Step
        );
        if (time.RowCount > Limits.Rows)
        {
            problems.Error(
                (fields["step"] ?? fields["days"])!.Place,
                $"this makes {Wording.Count(time.RowCount)} rows, over the limit of {Wording.Count(Limits.Rows)}; use a longer 'step'"
            );
            return defaults;
        }

        if (time.Start?.DayNumber + time.Days > DateOnly.MaxValue.DayNumber)
        {
            problems.Error(fields["start"]!.Place, "the run would end after the year 9999; remove 'start', or use fewer 'days'");
        }

        return time;
    }

    private static SolverSettings ReadSolver(Fields scenario, ProblemList problems)
    {
        Fields fields = scenario.Section("solver", "method", "rtol", "atol", "max_steps", "step", "max_step");
        var defaults = new SolverSettings();
        var solver = new SolverSettings(
            fields.Choice<SolverMethod>("method") ?? defaults.Method,
            fields.Number("rtol", 1e-14, 0.1) ?? defaults.Rtol,
            fields.Number("atol", 1e-200, 1e6) ?? defaults.Atol,
            (int?)fields.Whole("max_steps", 1, Limits.Steps) ?? defaults.MaxSteps,
            fields.Number("step", ShortestTime, Limits.Days),
            fields.Number("max_step", ShortestTime, Limits.Days)
        );
        if (solver.Method == SolverMethod.Rk4 && fields["step"] is null)
        {
            problems.Error(fields["method"]!.Place, "rk4 takes steps of a fixed length; add one, such as 'step: 0.1'");
        }
        else if (solver.Method != SolverMethod.Rk4 && fields["step"] is { } step)
        {
            problems.Error(
                step.Place,
                "only rk4 has a fixed step; add 'method: rk4', or write 'max_step' to bound an adaptive one"
            );
        }

        return solver;
    }
}
