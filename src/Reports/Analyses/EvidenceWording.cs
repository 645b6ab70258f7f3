using static ZikaCluster.Reports.Formatting;

namespace ZikaCluster.Reports.Analyses;

/// <summary>Says in words how the long runs from random states went.</summary>
internal static class EvidenceWording
{
    public static IEnumerable<string> Of(Analysis analysis)
    {
        Trials trials = analysis.Trials;
        return
        [
            $"The model was run from {trials.Starts} random states for {Count(trials.Days)} days.",
            $"Positivity: {CountOrNone(trials.Negative)} took a compartment below zero.",
            $"Boundedness: {CountOrNone(trials.Unbounded)} kept growing.",
            $"Global stability: {Ends(analysis)}{Conclusion(analysis)}.",
        ];
    }

    private static string CountOrNone(int count) => count == 0 ? "none" : $"{count}";

    private static string Ends(Analysis analysis)
    {
        Trials trials = analysis.Trials;
        int unsettled = trials.Starts - trials.Negative - trials.Unbounded - trials.Unsolved;
        List<string> ends = [];
        foreach ((int index, Equilibrium point) in analysis.Equilibria.Index())
        {
            // Runs can end on a line whose listed point is unstable, since its other points need not be.
            string where = point.OnLine
                ? $"came to rest somewhere on the line of equilibrium {index + 1}"
                : $"reached equilibrium {index + 1}";
            Add(point.TrialsReached, where);
            unsettled -= point.TrialsReached;
        }

        Add(unsettled, "had not settled on a listed equilibrium");
        Add(trials.Unsolved, "could not be solved to the end");
        return ends.Count == 0 ? "none came to rest" : string.Join("; ", ends);

        void Add(int count, string end)
        {
            if (count > 0)
            {
                ends.Add($"{count} {end}");
            }
        }
    }

    // A second stable equilibrium has states of its own to draw in, whether or not a run started among them.
    private static string Conclusion(Analysis analysis)
    {
        List<int> stable = [];
        foreach ((int index, Equilibrium point) in analysis.Equilibria.Index())
        {
            if (point.Stability == Stability.Stable)
            {
                stable.Add(index + 1);
            }

        }

        if (stable.Count > 1)
        {
            return $". Equilibria {string.Join(" and ", stable)} are each stable, so none is globally stable";
        }

        Equilibrium? only = analysis.Equilibria.FirstOrDefault(point => point.TrialsReached == analysis.Trials.Starts);
        if (only is null || only.OnLine || only.Stability == Stability.Unstable)
        {
            return "";
        }

        bool hasRival = analysis.Equilibria.Any(point => point != only && point.Stability != Stability.Unstable);
        return hasRival ? "" : ", which suggests that it is globally stable";
    }
}
