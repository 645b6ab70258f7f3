using static ZikaCluster.Models.Text.Wording;

namespace ZikaCluster.Models.Text;

// Of calls: built-in functions, a model's own, distributions and flow totals.
internal static partial class Findings
{
    public static Finding UnknownLanguage(string code, string[] known) =>
        Error($"there are no reports in {Wording.Quote(code)}; choose from {Wording.List(known)}");

    public static Finding JobNotInTrack(string track) =>
        Error($"this job is no version of the track {Wording.Quote(track)}; take the id of one that is, or leave out 'track'");

    public static Finding UnknownFunction(string name, bool isValue, IEnumerable<string> known)
    {
        string mend = name switch
        {
            "ln" => "the natural logarithm is 'log'",
            "pow" => "write a power as a ^ b",
            _ when isValue => "to multiply, put '*' before the '('",
            _ => Suggest(name, known),
        };
        return Error($"unknown function {Quote(name)}; {mend}");
    }

    /// <summary>Each form is a list of the arguments' names.</summary>
    public static Finding WrongArgumentCount(string function, int given, IReadOnlyList<string[]> forms)
    {
        string counts = string.Join(" or ", forms.Select(form => form.Length));
        string calls = string.Join(" or ", forms.Select(form => Call(function, form)));
        return Error($"{function} takes {counts} {(counts == "1" ? "argument" : "arguments")}, not {given}; write {calls}");
    }

    public static Finding WrongArgumentNames(string function, IEnumerable<string> given, IReadOnlyList<string[]> forms)
    {
        IEnumerable<string> calls = forms.Select(form => Call(function, form.Select(name => $"{name}=…")));
        string names = List(given.Select(Quote));
        return Error($"these arguments of {function} do not fit it ({names}); write {string.Join(" or ", calls)}");
    }

    public static Finding AssignmentInTest(string name) =>
        Error($"'=' would give an argument the name {Quote(name)}; compare with '=='");

    public static Finding UnnamedAfterNamed() =>
        Error("an argument with no name cannot follow one with a name; name this one too");

    public static Finding BadFunctionHeading(string heading) =>
        Error($"{Quote(heading)} does not name a function and its arguments; write it like 'hill(x, k): x / (x + k)'");

    public static Finding FunctionNameTaken(string name, bool isBuiltIn) =>
        Error($"there is already a {(isBuiltIn ? "built-in " : "")}function named {Quote(name)}; choose another name");

    public static Finding CircularFunctions(IEnumerable<string> loop) =>
        Error($"{Quote(loop.First())} calls itself ({string.Join(" → ", loop)}); functions may not call each other in a circle");

    public static Finding FunctionsTooLarge() =>
        Error(
            $"with its functions written out, this is over the limit of {Count(Limits.ExpressionLength)} terms "
                + $"({Count(Limits.ExpressionDepth)} deep, {Count(Limits.FunctionTerms)} in a model); {SplitIt}"
        );

    public static Finding MisplacedInFunction(string call) =>
        Error($"{call}(…) cannot stand in a function; pass its value in as an argument");

    public static Finding MisplacedDistribution() =>
        Error(
            "a distribution may stand only in a parameter, an initial value or an intervention; make it a parameter, and use "
                + "that here"
        );

    public static Finding NothingToTruncate() =>
        Error("truncated(…) takes a distribution first, such as truncated(normal(0.3, 0.1), 0, 1)");

    public static Finding MisplacedFlowTotal(string call) =>
        Error($"{call}(…) may stand only in outputs and measures; count it in a compartment instead");

    public static Finding NotAFlowName(string call) => Error($"{call}(…) takes the names of flows; separate several with commas");

    private static string Call(string function, IEnumerable<string> arguments) => $"{function}({string.Join(", ", arguments)})";
}
