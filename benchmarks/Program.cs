using ZikaCluster.Benchmarks;
using ZikaCluster.Benchmarks.Races;

if (args is [SmallRuns.EmptySiloArgument])
{
    SmallRuns.RunEmptySilo();
    return 0;
}

if (args is ["refit"])
{
    PooledFit.Refit();
    return 0;
}

Dictionary<string, Action<Bench>> suites = new()
{
    ["peers"] = Race.Run,
    ["other-peers"] = Race.RunOthers,
    ["places"] = PlacesRace.Run,
    ["chance"] = ChanceRace.Run,
    ["decide"] = Decisions.Run,
    ["standard"] = StandardJob.Run,
    ["small"] = SmallRuns.Run,
    ["what-if"] = WhatIf.Run,
    ["tables"] = Tables.Run,
    ["cluster"] = Cluster.Run,
    ["sharing"] = Sharing.Run,
    ["soak"] = Soak.Run,
    ["fit"] = Fitting.Speed,
    ["calibration"] = Fitting.Calibration,
    ["forecast"] = Filtering.Speed,
    ["drift"] = Filtering.Calibration,
    ["scores"] = ForecastScores.Run,
};
if (args.FirstOrDefault(name => !suites.ContainsKey(name)) is { } unknown)
{
    Console.Error.WriteLine($"There is no suite '{unknown}'; choose from {string.Join(", ", suites.Keys)}.");
    return 2;
}

using var bench = new Bench();
Console.WriteLine(
    $"{Bench.Processor}, {Environment.ProcessorCount} cores. Each time is the median of {Bench.Repeats} whole processes."
);
foreach (string name in args.Length > 0 ? args : [.. suites.Keys])
{
    Console.WriteLine($"\n{name}");
    suites[name](bench);
}

return bench.Missed == 0 ? 0 : 1;
