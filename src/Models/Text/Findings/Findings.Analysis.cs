namespace ZikaCluster.Models.Text;

// Of an analysis: what it leaves out, and why parts of it are undefined.
internal static partial class Findings
{
    private const string NoDirection = "the direction of the bifurcation is undefined";
    private const string UndecidedByLinearTerms = "the linear terms do not decide the stability of every equilibrium";

    public static Finding TooLargeToAnalyse(int most) =>
        Error($"an analysis takes at most {most} compartments; for R0 alone, run with the measure 'r0'");

    public static Finding UnknownDiagramParameter(string name, IEnumerable<string> known) =>
        Error($"the model has no parameter {Wording.Quote(name)}; {Wording.Suggest(name, known)}");

    public static Finding InvalidDiagramRange() =>
        Error("a diagram's range needs its parameter, and must rise within that parameter's own range");

    public static Finding AnalysisAtMedians(IEnumerable<string> uncertain) =>
        Warning($"the analysis is at the medians of the distributions in {Wording.List(uncertain)}");

    public static Finding AnalysisAtDayZero(IEnumerable<string> varying) =>
        Warning(
            $"some rates vary in time, through {Wording.List(varying)}; the analysis takes them as they are "
                + "at day 0, so its R0 and its stability do not say whether infection grows over a season"
        );

    public static Finding AnalysisWithoutInterventions(IEnumerable<string> interventions, bool isSeasonal)
    {
        string subject = isSeasonal ? "but for the seasonal R0, the analysis" : "the analysis";
        string names = Wording.List(interventions.Select(Wording.Quote));
        return Warning($"{subject} is of the baseline before any intervention, and leaves out {names}");
    }

    public static Finding AnalysisWithoutFit() =>
        Warning("the analysis does not fit the counts, so its R0 is the priors'; a run gives the posterior's");

    public static Finding EquilibriaWithoutTallies(IEnumerable<string> tallies) =>
        Warning($"the equilibria leave out what only fills and bears on no rate: {Wording.List(tallies)}");

    public static Finding NoThreshold(IEnumerable<string> parameters) =>
        Warning($"no threshold, since no value in range brings R0 to 1: {Wording.List(parameters)}");

    public static Finding NoElasticity(IEnumerable<string> parameters) =>
        Warning(
            "no elasticity, since R0 is zero, or is undefined or turns a corner at the present value: " + Wording.List(parameters)
        );

    public static Finding NoTypeReproductionNumber(string population) =>
        Warning($"the type reproduction number of {population} is undefined: infection persists without them");

    public static Finding NoEquilibrium() => Warning("no equilibrium was found");

    public static Finding StabilityUndecided() => Warning(UndecidedByLinearTerms);

    public static Finding NoEigenvalues() =>
        Warning($"{UndecidedByLinearTerms}: at one, a rate has no finite slope or the eigenvalues could not be found");

    public static Finding BifurcationWithoutR0() => Warning($"{NoDirection}: so is R0");

    public static Finding BifurcationWithoutThreshold(string parameter) =>
        Warning($"{NoDirection}: R0 is 1 at no value of {parameter}");

    public static Finding ThresholdNotAtRest() => Warning($"{NoDirection}: the disease-free state is not an equilibrium there");

    public static Finding SeveralChainsAtThreshold() =>
        Warning($"{NoDirection}: more than one chain of transmission reaches R0 = 1 together");

    public static Finding NoEndemicBranch() =>
        Warning($"{NoDirection}: no endemic state branches off, since nothing replaces those who are infected");

    public static Finding DegenerateBifurcation() => Warning($"{NoDirection}: its coefficient a is zero");
}
