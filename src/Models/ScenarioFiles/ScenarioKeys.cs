using ZikaCluster.Models.Cases;
using ZikaCluster.Models.Documents;
using ZikaCluster.Models.ModelFiles;
using ZikaCluster.Models.Tables;

namespace ZikaCluster.Models.ScenarioFiles;

/// <summary>
/// Every key of a scenario, described once. The reader, schemas/scenario.schema.json and the resolved text follow from it.
/// Rules between keys are plain code, beside the records that hold their values.
/// </summary>
internal static class ScenarioKeys
{
    private const double ShortestTime = 1e-9;

    public static readonly TextKey Model = new("model", "A built-in model, or a path from this file", [.. BuiltInModels.Names])
    {
        IsRequired = true,
    };

    public static readonly WholeKey Format = new("format", "The version of the file format", 1, 1);
    public static readonly TextKey Name = new("name", "Names the job and its folder");
    public static readonly TextKey Title = new("title", "Heads the report");
    public static readonly TextKey Preset = new("preset", "One of the model's presets");
    public static readonly MapKey Strata = new(
        "strata",
        "Other labels for the model's strata",
        Limits.Strata,
        Each: new ListKey("labels", "A list, or table(file, column)")
    );

    public static readonly MapKey Define = new("define", "New parameters, which the model does not have");
    public static readonly MapKey Parameters = new(
        "parameters", "Numbers, expressions or distributions, such as uniform(0.2, 0.5)"
    );
    public static readonly MapKey Initial = new("initial", "Initial values, by compartment");

    public static readonly DateKey Start = new("start", "The date of day 0, as year-month-day");
    public static readonly NumberKey Days = new("days", "The last day", ShortestTime, Limits.Days, Default: 365);
    public static readonly NumberKey Step = new("step", "The days between rows", ShortestTime, Limits.Days, Default: 1);
    public static readonly NumberKey BurnIn = new("burn_in", "Days to run before day 0, with no interventions", 0, Limits.Days);
    public static readonly SectionKey Time = new("time", "The span of the run", Start, Days, Step, BurnIn);

    public static readonly WholeKey Members = new("members", "How many times to run the model", 1, Limits.Members);
    public static readonly WholeKey Seed = new("seed", "Decides the draws", 0, long.MaxValue, Default: 0);
    public static readonly ChoiceKey<SamplingMethod> Sampling = new(
        "sampling", "How the draws are spread", SamplingMethod.Random
    );

    public static readonly ChoiceKey<SolverMethod> Method = new("method", "auto chooses for each member", SolverMethod.Auto);
    public static readonly NumberKey Rtol = new("rtol", "The relative tolerance", 1e-14, 0.1, Default: 1e-6);
    public static readonly NumberKey Atol = new("atol", "The absolute tolerance", 1e-200, 1e6, Default: 1e-9);
    public static readonly WholeKey MaxSteps = new("max_steps", "The most steps of a member", 1, Limits.Steps, Default: 100_000);
    public static readonly NumberKey FixedStep = new("step", "The fixed step of rk4", ShortestTime, Limits.Days);
    public static readonly NumberKey MaxStep = new("max_step", "The longest adaptive step", ShortestTime, Limits.Days);
    public static readonly ChoiceKey<Precision> Precision = new(
        "precision", "auto lets a large ensemble take its steps in single precision", ScenarioFiles.Precision.Auto
    );
    public static readonly SectionKey Solver = new(
        "solver", "How members are integrated", Method, Rtol, Atol, MaxSteps, FixedStep, MaxStep, Precision
    );

    public static readonly ChoiceKey<StochasticMethod> ChanceMethod = new(
        "method", "exact takes every event at its own time, steps a batch at a time, and hybrid each where it suits",
        StochasticMethod.Hybrid
    );

    public static readonly NumberKey ChanceStep = new("step", "The days in a step", ShortestTime, Limits.Days, Default: 0.25);
    public static readonly WholeKey Repeats = new(
        "repeats", "How many members in a row share their draws", 1, Limits.Repeats, Default: 1
    );

    public static readonly SectionKey Stochastic = new(
        "stochastic", "Lets chance decide each event, in whole numbers", ChanceMethod, ChanceStep, Repeats
    );

    public static readonly ListKey Outputs = new("outputs", "What each row holds");
    public static readonly WholeKey Trajectories = new(
        "trajectories", "The members in series.csv", 0, Limits.StoredMembers, Default: 20
    );
    public static readonly MapKey Measures = new("measures", "One number for each member, such as total(cases)", Limits.Measures);

    public static readonly SectionKey Arm = new(
        "arm", "What differs from the baseline", InterventionKeys.All, Parameters, Initial
    );
    public static readonly MapKey WhatIf = new(
        "what_if", "Arms, each with what differs from the baseline", Limits.Arms, Each: Arm
    );

    public static readonly MapKey Sweep = new(
        "sweep",
        "More arms: a list of values, or range(first, last, step), for each parameter",
        Each: new ListKey("values", "The values of one parameter")
    );

    public static readonly ChoiceKey<Sensitivity> Sensitivity = new("sensitivity", "Which indices to work out");

    public static readonly SectionKey All = new(
        "scenario",
        "A ZikaCluster scenario",
        Model,
        Format,
        Name,
        Title,
        Preset,
        Strata,
        TableEntry.Key,
        Define,
        Parameters,
        Initial,
        Time,
        Members,
        Seed,
        Sampling,
        Solver,
        Stochastic,
        Outputs,
        Trajectories,
        Measures,
        InterventionKeys.All,
        WhatIf,
        Sweep,
        Sensitivity,
        FitKeys.All,
        DecisionKeys.All
    );
}
