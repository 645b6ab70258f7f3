namespace ZikaCluster.Models.Text;

// Of a file's bytes.
internal static partial class Findings
{
    public static Finding TooManyErrors() => Error("there are more errors than are shown; mend these first");

    public static Finding NotUtf8() => Note("the file is not UTF-8, so it was read as Windows-1252; save it as UTF-8 to be sure");
}
