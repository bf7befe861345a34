-- An oracle for `moriscope probe`: h0 from Macaulay2.
--
--     M2 --script macaulay2_oracle.m2 variety.m2
--
-- variety.m2 defines X, a complete intersection of StringTorics:
--
--     needsPackage "StringTorics"; V = ...; X = completeIntersection(V, {-toricDivisor V})
--
-- X may also be a NormalToricVariety. For anything else, define a function h0 instead. It takes a
-- list, or else a sequence, and returns h0 or the list of h0, h1, ...:
--
--     h0 = D -> hilbertFunction(D, coxRing)
--
-- variety.m2 must print nothing, except to stderr.

if #scriptCommandLine != 2 then error "usage: M2 --script macaulay2_oracle.m2 variety.m2";
load realpath last scriptCommandLine;

-- StringTorics may call cohomCalg, which passes each count through a file of a fixed name in its
-- working directory. Oracles that work at once must not share that.
oracleRun = lookup(runProgram, Program, String, String);
runProgram(Program, String, String) := given -> (program, name, arguments) -> (
    if program#"name" != "cohomcalg" then return (oracleRun given)(program, name, arguments);
    folder := temporaryFileName();
    makeDirectory folder;
    result := (oracleRun(given ++ {RunDirectory => folder}))(program, name, arguments);
    try removeDirectory folder;
    result);

oracleBundle = D -> OO_X(toSequence D);
oracleSections = (
    if instance(h0, Function) then D -> (try h0 D else h0 toSequence D)
    else if instance(X, Symbol) then error "the file defines neither X nor a function h0"
    else if toString class X == "NormalToricVariety" then D -> rank HH^0(X, oracleBundle D)
    else if dim X == dim ambient X - 1 then D -> hh^0 oracleBundle D
    else D -> cohomologyVector(X, D));

-- Where its exact sequences leave a rank open, `cohomologyVector` returns a polynomial in unknowns.
oracleAnswer = h -> (
    if instance(h, ZZ) then h
    else if instance(h, VisibleList) and #h > 0 then oracleAnswer first h
    else if (instance(h, RingElement) or instance(h, QQ)) and liftable(h, ZZ) then lift(h, ZZ)
    else "?");

-- `read` returns what has arrived, which may be several lines or a part of one.
oraclePending = "";
while (oracleChunk = read stdio) != "" do (
    oracleLines = separate("\n", oraclePending | oracleChunk);
    oraclePending = last oracleLines;
    for line in drop(oracleLines, -1) do (
        D := apply(select("-?[0-9]+", line), value);
        if #D > 0 then stdio << oracleAnswer oracleSections D << endl << flush));
