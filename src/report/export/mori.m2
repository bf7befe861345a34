-- Mori chamber data are {intersection numbers, c2, flops, walls, height, moves, bases, rays, period,
-- moves per leap, most steps}. A flop is a curve class with its count. A wall is a curve class with
-- the divisor that it covers, or with null for a fibration. A base is {dimension, equations,
-- formula}. If there are rays, only their cone is confirmed.

-- The simplex method in integers. Taking the least index each time rules out cycles.
isSpanned := (spanning, divisor) -> (
    rows := transpose append(spanning, divisor);
    (chosen, scale) := (apply(rows, row -> -1), 1);
    while true do (
        unmet := select(#rows, i -> last rows#i != 0 and min(last rows#i, chosen#i) < 0);
        if #unmet == 0 then return true;
        place := unmet#(minPosition chosen_unmet);
        pivot := if last rows#place > 0 then rows#place else -rows#place;
        column := position(pivot, entry -> entry > 0);
        if column == #spanning then return false;
        rows = apply(rows, row -> apply(row, pivot, (a, b) -> (pivot#column * a - row#column * b) // scale));
        (rows, chosen, scale) = (replace(place, pivot, rows), replace(place, column, chosen), pivot#column)));

-- Subtracts fixed divisors and lowers by symmetries, for as long as that is possible.
landing := (data, divisor) -> (
    (bounds, level, moves, spanning, recent, count) := (data#3, data#4, data#5, data#7, null, 0);
    for turn from 1 to data#10 do (
        if pairing(level, divisor) <= 0 then return divisor;
        crossed := position(bounds, wall -> pairing(wall#0, divisor) < 0);
        if crossed =!= null then (
            (curve, fixed) := toSequence bounds#crossed;
            if fixed === null then return divisor;
            divisor = divisor + (pairing(curve, divisor) // (-pairing(curve, fixed))) * fixed;
            count = 0;
            continue);
        levels := apply(moves, move -> pairing(level, moved(divisor, move)));
        if all(levels, own -> own >= pairing(level, divisor)) then
            return if spanning === null or isSpanned(spanning, divisor) then divisor;
        best := moves#(minPosition levels);
        divisor = moved(divisor, best);
        recent = if count == 0 then best else apply(recent, row -> moved(row, best));
        count = (count + 1) % data#9;
        -- Near a cusp the same moves recur, so their powers are a short cut.
        while count == 0 and pairing(level, divisor) > max(0, pairing(level, moved(divisor, recent))) do (
            divisor = moved(divisor, recent);
            recent = apply(recent, row -> moved(row, recent))));
    null);

sectionsAt := (data, divisor) -> if divisor =!= null then (
    if pairing(data#4, divisor) <= 0 or not reaches(apply(data#3, first), divisor, 0) then
        return if all(divisor, entry -> entry == 0) then 1 else 0;
    square := apply(data#0, numbers -> pairing(divisor, moved(divisor, numbers)));
    secondChern := pairing(data#1, divisor);
    for flop in data#2 do (
        onCurve := min(0, pairing(flop#0, divisor));
        square = square - flop#1 * onCurve^2 * flop#0;
        secondChern = secondChern + 2 * flop#1 * onCurve);
    if pairing(square, divisor) > 0 then return (2 * pairing(square, divisor) + secondChern) // 12;
    (baseDimension, fibres) := (if all(square, entry -> entry == 0) then 1 else 2, fold(gcd, 0, divisor));
    if baseDimension == 1 and secondChern == 24 * fibres then return fibres + 1;
    for own in data#6 do if own#0 == baseDimension and all(own#1, form -> pairing(form, divisor) == 0)
        then return formulaAt(own#2, divisor);
    null);

moriValue := data -> divisor -> (
    landed := landing(data, divisor);
    answer := sectionsAt(data, landed);
    if landed === null or answer =!= null then return answer;
    -- On the multiples of a big class in one coset, h0 is a cubic.
    far := for j from 1 to 5 list sectionsAt(data, landing(data, (1 + j * data#8) * divisor));
    if all(far, own -> own =!= null) and pairing({1, -4, 6, -4, 1}, far) == 0
        and pairing({-1, 3, -3, 1, 0}, far) > 0
    then pairing({4, -6, 4, -1, 0}, far));
