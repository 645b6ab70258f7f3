using System.Runtime.InteropServices;
using ZikaCluster.Engine.Sampling;

namespace ZikaCluster.Engine.Decisions;

/// <summary>
/// Decides which plans to try. It spreads a fifth of its tries over all plans, improves the best of several regions for each
/// budget, and drops the worse half of those at each stage. Every budget may use what any other has tried.
/// </summary>
internal sealed class PlanSearch(Decision decision)
{
    private const int MostStarts = 8;
    private const int LeastStepsPerStage = 5;
    private const double StartsApart = 0.25;

    // Plans that were tried before cost nothing, so this bounds the steps that find no new one.
    private const int ProposalsPerTry = 4;

    private readonly PlanSpace _space = new(decision.Choices);
    private readonly Dictionary<string, PlanTrial> _known = [];
    private readonly int _proposalsPerStep = Math.Clamp(decision.Choices.Count + 3, 5, 16);

    public List<PlanTrial> Trials { get; } = [];

    private int Tries => decision.Entry.Tries;

    /// <summary>Each round's plans are new, and must be added before the next is asked for.</summary>
    public IEnumerable<double[][]> Rounds()
    {
        if (_space.Count <= Tries)
        {
            yield return [.. _space.AllPlans()];
            yield break;
        }

        int spread = Math.Max(Tries / 5, Math.Min(Tries, 4));
        yield return [.. New(_space.Design(decision.Open.Seed).Take(ProposalsPerTry * spread)).Take(spread)];

        int triesPerBudget = Tries - Trials.Count;
        int starts = MostStarts;
        while (starts > 1 && triesPerBudget / StagesFor(starts) < starts * LeastStepsPerStage * _proposalsPerStep)
        {
            starts /= 2;
        }

        List<Region> regions = [.. decision.Budgets.Select((budget, index) => RegionOf(budget, index, starts))];
        int triesPerStage = triesPerBudget / StagesFor(starts);
        for (int stagesAfter = StagesFor(starts) - 1; stagesAfter >= 0; stagesAfter--)
        {
            foreach (double[][] round in Stage(regions, until: triesPerBudget - (triesPerStage * stagesAfter)))
            {
                yield return round;
            }

            regions.ForEach(region => region.DropWorseHalf());
        }
    }

    public void Add(double[] values, double[] figures)
    {
        Trials.Add(new PlanTrial(values, _space.PointOf(values), figures));
        _known[KeyOf(values)] = Trials[^1];
    }

    private static int StagesFor(int starts) => 1 + int.Log2(starts);

    private static string KeyOf(double[] values) => Convert.ToBase64String(MemoryMarshal.AsBytes(values.AsSpan()));

    private IEnumerable<double[]> New(IEnumerable<double[]> points) =>
        points.Select(_space.ValuesAt)
            .DistinctBy(KeyOf)
            .Where(values => !_known.ContainsKey(KeyOf(values)));

    private Region RegionOf(double budget, int index, int starts)
    {
        var constraints = new Constraints(decision.Goals, budget);
        List<PlanTrial> best = PlanTrial.Distinct(constraints.Ranked(Trials), StartsApart, starts);
        return new Region(constraints, [.. best.Select(SearchFrom)]);

        LocalSearch SearchFrom(PlanTrial start, int number)
        {
            var random = new RandomStream(decision.Open.Seed, RandomStream.FirstSearchRound - index, number);
            return new LocalSearch(_space, constraints, start, Trials, random);
        }
    }

    /// <summary>It goes on until each budget has used so many tries of its own.</summary>
    private IEnumerable<double[][]> Stage(List<Region> regions, int until)
    {
        while (true)
        {
            List<(LocalSearch Search, double[][] Plans)> steps = [];
            foreach (Region region in regions)
            {
                foreach (LocalSearch search in region.Searches.TakeWhile(_ => region.Has(until)))
                {
                    double[][] points = [.. search.Propose(Math.Min(_proposalsPerStep, until - region.Tried))];
                    region.Tried += New(points).Count();
                    region.Proposed += points.Length;
                    steps.Add((search, Array.ConvertAll(points, _space.ValuesAt)));
                }
            }

            if (steps.Count == 0)
            {
                yield break;
            }

            IEnumerable<double[]> all = steps.SelectMany(step => step.Plans).DistinctBy(KeyOf);
            yield return [.. all.Where(values => !_known.ContainsKey(KeyOf(values)))];
            foreach ((LocalSearch search, double[][] plans) in steps)
            {
                search.Accept(Array.ConvertAll(plans, values => _known[KeyOf(values)]));
            }
        }
    }

    /// <summary>The local searches of one budget.</summary>
    private sealed class Region(Constraints constraints, LocalSearch[] searches)
    {
        public LocalSearch[] Searches { get; private set; } = searches;

        public int Tried { get; set; }

        public int Proposed { get; set; }

        public bool Has(int tries) => Tried < tries && Proposed < ProposalsPerTry * tries;

        // Two that have met are one, and the next takes its place.
        public void DropWorseHalf()
        {
            PlanTrial[] ranked = [.. constraints.Ranked(Searches.Select(search => search.Best))];
            int half = (Searches.Length + 1) / 2;
            IEnumerable<PlanTrial> kept = PlanTrial.Distinct(ranked, StartsApart / 5, half).Union(ranked).Take(half);
            Searches = [.. kept.Select(best => Array.Find(Searches, search => search.Best == best)!)];
        }
    }
}
