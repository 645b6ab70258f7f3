using ZikaCluster.Models.Expressions;
using ZikaCluster.Models.ModelFiles;

namespace ZikaCluster.Models.Resolution;

/// <summary>A call of one of a model's functions, while its body is bound. The place is that of the outermost call.</summary>
internal sealed record FunctionCall(FunctionEntry Function, Dictionary<string, Expr> Arguments, FunctionCall? Caller, Place Place)
{
    /// <summary>How deep the bodies of this call and of those that led to it go, together.</summary>
    public int Depth { get; } = Function.Body.Syntax.Depth + (Caller?.Depth ?? 0);

    /// <summary>The functions' names, from the outermost.</summary>
    public IEnumerable<string> Chain => (Caller?.Chain ?? []).Append(Function.Name);
}

/// <summary>
/// A model's own functions. A call is written out in place, so that derivatives, breakpoints and every check see through it.
/// </summary>
internal sealed class ModelFunctions
{
    private readonly Dictionary<string, FunctionEntry> _byName = [];
    private readonly HashSet<string> _called = [];
    private long _termsWritten;

    public ModelFunctions(IEnumerable<FunctionEntry> entries, ProblemList problems)
    {
        foreach (FunctionEntry entry in entries)
        {
            bool isBuiltIn = Binder.BuiltInCalls.Contains(entry.Name);
            if (isBuiltIn || !_byName.TryAdd(entry.Name, entry))
            {
                problems.Add(entry.Key.Place, Findings.FunctionNameTaken(entry.Name, isBuiltIn));
            }
        }
    }

    public IEnumerable<string> Names => _byName.Keys;

    public IEnumerable<FunctionEntry> Uncalled => _byName.Values.Where(function => !_called.Contains(function.Name));

    public FunctionEntry? Find(string name) => _byName.GetValueOrDefault(name);

    public Expr Expand(Binder caller, CallSyntax syntax, FunctionEntry function, Scope scope)
    {
        _called.Add(function.Name);
        if (CallArguments.Match(caller, syntax, function.Arguments) is not { } matched)
        {
            return Binder.Unknown;
        }

        Dictionary<string, Expr> arguments = function.Arguments.Zip(caller.BindAll(matched.Values, scope)).ToDictionary();
        Place place = caller.Within?.Place ?? caller.PlaceOf(syntax);
        var call = new FunctionCall(function, arguments, caller.Within, place);
        if (caller.Within?.Chain.Contains(function.Name) == true)
        {
            IEnumerable<string> loop = call.Chain.SkipWhile(name => name != function.Name);
            throw new RefusalException(caller.PlaceOf(syntax), Findings.CircularFunctions(loop));
        }

        // A few functions that each call the next twice would otherwise fill the memory.
        RefuseIf(call.Depth > Limits.ExpressionDepth || _termsWritten > Limits.FunctionTerms, place);
        RefuseIf(arguments.Values.Any(IsTooLarge), place);
        Expr body = caller.Into(call).Bind(function.Body.Syntax, scope);
        _termsWritten += body.Size + function.Body.Text.Length;
        RefuseIf(IsTooLarge(body), place);
        return body;
    }

    private static bool IsTooLarge(Expr expr) => expr.Size > Limits.ExpressionLength || expr.Depth > Limits.ExpressionDepth;

    private static void RefuseIf(bool isTooLarge, Place place)
    {
        if (isTooLarge)
        {
            throw new RefusalException(place, Findings.FunctionsTooLarge());
        }
    }
}
