using static ZikaCluster.Models.Text.Wording;

namespace ZikaCluster.Models.Text;

// Of a file as a whole.
internal static partial class Findings
{
    public static Finding TooManyErrors() => Error("there are more errors than are shown; mend these first");

    public static Finding NotUtf8() => Note("the file is not UTF-8, so it was read as Windows-1252; save it as UTF-8 to be sure");

    public static Finding NotUtf8(KeysPlace keys) =>
        Note($"the file is not UTF-8, so it was read as Windows-1252; if its letters look wrong, {PutKey(keys, "encoding: …")}");

    public static Finding NotText() => Error("this is a workbook or a packed file, where a model or a scenario is plain text");

    public static Finding FileTooLarge() =>
        Error($"the file is over the limit of {Limits.FileBytes / 1_000_000} MB; check that it is the file you meant");

    /// <summary>The reason is the system's, and is a whole sentence.</summary>
    public static Finding UnreadableFile(string reason) => Error($"cannot read the file: {reason} Check its permissions");

    public static Finding UnreadableWorkbook() =>
        Error("this cannot be read as a workbook; save it again as .xlsx or .csv, with no password");

    public static Finding UnknownFormat(string format) =>
        Error($"this release reads format 1, not {Quote(format)}; write 'format: 1', or upgrade");

    public static Finding UnknownModel(string name, IEnumerable<string> builtIn) =>
        Error($"there is no built-in model {Quote(name)}; {Suggest(name, builtIn)}");

    public static Finding CannotSetKey(string path) =>
        Error($"{Quote(path)} is already here, or is written over several lines; change it in the text");
}
