namespace ZikaCluster.Models.Text;

// Of R0 and rt: why they are undefined, or are no threshold.
internal static partial class Findings
{
    // The report of an analysis finds the reason by these words.
    private const string R0IsUndefined = "R0 is undefined";

    public static Finding NoInfectedCompartment() => Warning($"{R0IsUndefined}: no compartment is marked 'infected: true'");

    public static Finding NoInfectionFlow() => Warning($"{R0IsUndefined}: no flow is marked 'infection: true'");

    public static Finding StrayInfectionFlow(string flow) =>
        Warning($"{R0IsUndefined}: the infection flow {flow} does not lead to a compartment marked 'infected: true'");

    public static Finding CasesAsRemainder(string flow) =>
        Warning(
            $"{R0IsUndefined}: the flow {flow} counts cases as what is left of a total, and that remainder is not always just "
                + "the infected; write its rate with the infected compartments themselves"
        );

    public static Finding NoDiseaseFreeState() =>
        Warning($"{R0IsUndefined}: the model has no equilibrium without infection. Give the state to use with 'disease_free'");

    public static Finding InvalidDiseaseFreeState() =>
        Warning($"{R0IsUndefined}: 'disease_free' must be 0 where infected, and never negative");

    public static Finding InfectionOutlastsTransmission() =>
        Warning(
            $"{R0IsUndefined}: infection does not die out even with no transmission, because it grows or stays by other flows"
        );

    public static Finding NoFiniteSlope() =>
        Warning($"{R0IsUndefined}: a rate has no finite value or slope at the disease-free state");

    public static Finding NoFiniteSlope(string flow) =>
        Warning(
            $"{R0IsUndefined}: the flow {flow} has no finite value or slope at the disease-free state, as with a power of the "
                + "infected below 1, a jump or a division by 0; make it proportional to the infected while they are few"
        );

    public static Finding DiseaseFreeStateNotAtRest() =>
        Warning("the disease-free state is not an equilibrium, so R0 holds for that moment only and is no threshold");

    public static Finding SusceptiblesEmpty(string compartment) =>
        Warning(
            $"without infection, {compartment} empties, and R0 is taken there. "
                + "For R0 at the start, give the state with 'disease_free'"
        );

    public static Finding OriginInDoubt(IEnumerable<string> compartments, IEnumerable<string> origins) =>
        Warning(
            $"R0 depends on where those who start in {Wording.List(compartments)} came from, and they were shared out among "
                + $"{Wording.List(origins)}; give the state without infection with 'disease_free'"
        );

    public static Finding MoveWearsOff(string intervention) =>
        Warning(
            $"r0 takes in the move of {Wording.Quote(intervention)} on day 0, which the flows undo in time; "
                + "the output 'rt' follows it"
        );
}
