using static ZikaCluster.Models.Text.Wording;

namespace ZikaCluster.Models.Text;

// Of names, and where each may stand. A kind is a keyword such as 'parameter'.
internal static partial class Findings
{
    public static Finding ReservedName(string name) => Error($"{Quote(name)} is a reserved word; choose another name");

    public static Finding BadName(string name) =>
        Error($"{Quote(name)} cannot be a name; use letters, digits and '_', and start with a letter");

    public static Finding NameTaken(string name, string kind, int line) =>
        Error($"{Quote(name)} is already {OneOf(kind)} (line {line}); rename one of them");

    public static Finding DefinedNameTaken(string name, string kind) =>
        Error(
            $"the model already has {OneOf(kind)} named {Quote(name)}; choose another name"
                + (kind == "parameter" ? ", or give its value under 'parameters'" : "")
        );

    public static Finding UnknownName(string name, IEnumerable<string> known) =>
        Error($"unknown name {Quote(name)}; {Suggest(name, known)}");

    public static Finding NotInModel(string name, string kind, IEnumerable<string> known) =>
        Error($"the model has no {kind} {Quote(name)}; {Suggest(name, known)}");

    public static Finding WrongKindOfName(string name, string kind, string wanted)
    {
        string mend = (kind, wanted) switch
        {
            ("compartment", "parameter") => "so give its starting value under 'initial'",
            ("parameter", "compartment") => "whose value belongs under 'parameters'",
            _ => $"so name {OneOf(wanted)} instead",
        };
        return Error($"the model has no {wanted} {Quote(name)}; it is {OneOf(kind)}, {mend}");
    }

    public static Finding NamedTwice(string name) => Error($"{Quote(name)} is named twice; keep one");

    public static Finding DateWithoutStart(DateOnly date) =>
        Error(
            $"a date needs the date of day 0; add 'time: {{ start: … }}', or write a day number in place of "
                + $"'{Dates.Format(date)}'"
        );

    public static Finding MisplacedReproductionNumber(string name) =>
        Error(
            $"{Quote(name)} may stand only in a measure or a "
                + $"'when'{(name == "rt" ? ", or in a scenario's list of outputs" : "")}; "
                + "move it there"
        );

    public static Finding FlowUsedAsValue(string name) =>
        Error($"{Quote(name)} is a flow; an output can use incidence({name}) or cumulative({name})");

    public static Finding FunctionUsedAsValue(string name, IEnumerable<string> arguments) =>
        Error($"{Quote(name)} is a function; call it, as in {Call(name, arguments)}");

    public static Finding StateInSetting(string name) =>
        Error($"only parameters may stand here, not {Quote(name)}; in an intervention, use 'when' or 'fraction' for that");

    public static Finding StateInParameter(string name, string kind) =>
        Error($"a parameter may use only parameters and t, but {Quote(name)} is {OneOf(kind)}; use a 'let'");

    public static Finding CircularDefinition(IEnumerable<string> loop) =>
        Error($"{Quote(loop.First())} is defined from itself ({string.Join(" → ", loop)}); give one of these a number");

    public static Finding RepeatedInPopulation(string name) => Error($"{Quote(name)} is in this population twice; keep one");

    public static Finding EmptyPopulation(string name) =>
        Error($"the population {Quote(name)} is empty; list its compartments, as in [S, I]");

    public static Finding FigureOfNothing(string kind) =>
        Error($"this figure is of {OneOf(kind)}; name one of the model's under 'of'");

    private static string OneOf(string kind) =>
        kind switch
        {
            "time" => "the time",
            "output" => "an output",
            "let" => "a 'let'",
            _ => $"a {kind}",
        };
}
