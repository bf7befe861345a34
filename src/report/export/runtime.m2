-- A formula is {residues, pieces}: the residues of the forms, read as digits, pick a numerator
-- and its denominator. A chamber is {facets, volume, formula}, and holds for its big classes.
-- A face is {equations, facets, closed, formula}; unless closed, it holds on its interior alone.
-- An inner cone is {facets, candidate chamber}, and holds for the big classes of that chamber.
-- A symmetry is {height, moves, products, whether faces carry over, moves per leap, most moves};
-- the moves and their products are matrices that keep h0.

pairing := (form, divisor) -> sum(form, divisor, times);
reaches := (forms, divisor, least) -> all(forms, form -> pairing(form, divisor) >= least);
moved := (divisor, move) -> apply(transpose move, column -> pairing(column, divisor));

formulaAt := (formula, divisor) -> (
    coset := 0;
    for entry in formula#0 do coset = coset * entry#1 + pairing(entry#0, divisor) % entry#1;
    piece := formula#1#coset;
    multiple := piece#0 toSequence divisor;
    if multiple % piece#1 == 0 then multiple // piece#1);

isBigIn := (holder, divisor) ->
    reaches(holder#0, divisor, 1) or (holder#1 toSequence divisor) > 0;

listedValue := (model, divisor, useFaces) -> (
    (orders, effective, chamberList, innerList, faceList) := toSequence take(model, 5);
    free := #divisor - #orders;
    if all(take(divisor, free), entry -> entry == 0) then
        return if all(#orders, i -> divisor#(free + i) % orders#i == 0) then 1 else 0;
    if not reaches(effective, divisor, 0) then return 0;
    found := position(chamberList, chamber -> reaches(chamber#0, divisor, 0));
    if found === null then (
        for part in innerList do if reaches(part#0, divisor, 0) and isBigIn(part#1, divisor) then
            return formulaAt(part#1#2, divisor);
        return null);
    holder := chamberList#found;
    if isBigIn(holder, divisor) then return formulaAt(holder#2, divisor);
    if useFaces then for entry in faceList do
        if all(entry#0, form -> pairing(form, divisor) == 0)
            and reaches(entry#1, divisor, if entry#2 then 0 else 1)
        then return formulaAt(entry#3, divisor);
    null);

-- Lowers the class by symmetries until a formula holds.
descendedValue := (model, divisor) -> (
    (level, moves, products, keepsFaces, movesPerLeap, mostMoves) := toSequence model#5;
    free := #divisor - #(model#0);
    carried := (entry, move) -> (
        result := moved(entry, move);
        join(take(result, free), apply(drop(result, free), model#0, (own, order) -> own % order)));
    lowering := choices -> if #choices > 0 then (
        levels := apply(choices, move -> pairing(level, moved(divisor, move)));
        if min levels < pairing(level, divisor) then choices#(minPosition levels));
    (recent, answer) := (null, null);
    for count from 1 to mostMoves do (
        if pairing(level, divisor) <= 0 then return 0;
        best := lowering moves;
        if best === null then (
            for word in products do (
                answer = listedValue(model, carried(divisor, word), keepsFaces);
                if answer =!= null then return answer);
            best = lowering products);
        if best === null then return null;
        divisor = carried(divisor, best);
        recent = if recent === null then best else apply(recent, row -> carried(row, best));
        if count % movesPerLeap == 0 then (
            -- Near a cusp the same moves recur, so their powers are a short cut.
            while pairing(level, divisor) > 0 and lowering {recent} =!= null do (
                divisor = carried(divisor, recent);
                recent = apply(recent, row -> carried(row, recent)));
            recent = null);
        answer = listedValue(model, divisor, keepsFaces);
        if answer =!= null then return answer);
    null);

functionOf := (size, model) -> arguments -> (
    divisor := if instance(arguments, VisibleList) then toList arguments else {arguments};
    if #divisor != size or not all(divisor, entry -> instance(entry, ZZ)) then
        error("h0 expects " | toString size | " integers");
    answer := listedValue(model, divisor, true);
    if answer === null and model#6 =!= null then answer = model#6 divisor;
    if answer === null and model#5 =!= null then answer = descendedValue(model, divisor);
    if answer === null then error("the model does not determine h0 at " | toString divisor);
    answer);
