-- The data are {dimension, canonical class, Euler characteristic, positions, by symmetry}. The big
-- classes of the chambers at those positions have no group above h1, and so have their images if
-- the last entry says so. Serre duality gives the rest.
groupOf := (degreeWanted, model, data) -> arguments -> (
    (topDegree, canonical, characteristic, places, bySymmetry) := toSequence data;
    divisor := if instance(arguments, VisibleList) then toList arguments else {arguments};
    if #divisor != #canonical or not all(divisor, entry -> instance(entry, ZZ)) then
        error("h" | toString degreeWanted | " expects " | toString(#canonical) | " integers");
    (sections, mirror) := (functionOf(#canonical, model), canonical - divisor);
    if degreeWanted == topDegree then return sections mirror;
    if topDegree == 2 then
        return sections divisor + sections mirror - formulaAt(characteristic, divisor);
    acyclic := functionOf(#canonical,
        {model#0, model#1, (model#2)_places, {}, {}, if bySymmetry then model#5, null});
    for pair in {(divisor, degreeWanted), (mirror, topDegree - degreeWanted)} do
        if any(drop(pair#0, -#(model#0)), entry -> entry != 0) then (
            count := try acyclic pair#0 else 0;
            if count > 0 then
                return if pair#1 == 1 then count - formulaAt(characteristic, pair#0) else 0);
    error("no closed formula gives h" | toString degreeWanted | " at " | toString divisor));
