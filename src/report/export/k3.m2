-- A K3 lattice is {form, ample class, (-2)-curves up to a degree, that degree, whether those are
-- all, most steps}. Fixed curves are subtracted until the class is nef.

floorOf := (above, below) -> if below > 0 then above // below else (-above) // (-below);
dualOf := (form, divisor) -> apply(form, row -> pairing(row, divisor));
primitiveOf := divisor -> (common := gcd divisor; apply(divisor, entry -> entry // common));
minorOf := (rows, count) -> if count == 0 then 1 else rows#(count - 1)#(count - 1);

wholeRoot := value -> (
    if value <= 0 then return 0;
    guess := 2^(size2 value // 2 + 1);
    while guess^2 > value do guess = (guess + value // guess) // 2;
    guess);

-- A positive definite form in a basis, after Bareiss elimination.
triangleOf := (gram, vectors) -> (
    rows := new MutableList from apply(vectors, own -> dualOf(vectors, dualOf(gram, own)));
    for k to #rows - 2 do for i from k + 1 to #rows - 1 do
        rows#i = apply(rows#k#k * rows#i - rows#i#k * rows#k, entry -> entry // minorOf(rows, k));
    toList rows);

-- An LLL basis.
reducedBasis := gram -> (
    (vectors, place) := (entries id_(ZZ^#gram), 1);
    while place < #gram do (
        rows := triangleOf(gram, vectors);
        shares := apply(rows, row -> row#place);
        for k in reverse toList(0 .. place - 1) do (
            steps := (2 * shares#k + rows#k#k) // (2 * rows#k#k);
            vectors = replace(place, vectors#place - steps * vectors#k, vectors);
            shares = shares - steps * apply(rows, row -> row#k));
        swapped := rows#place#place * minorOf(rows, place - 1) + (shares#(place - 1))^2;
        if 4 * swapped >= 3 * (minorOf(rows, place))^2 then place = place + 1
        else (vectors = switch(place - 1, place, vectors); place = max(place - 1, 1)));
    vectors);

-- The weights of one point on each line along the first basis vector that meets an ellipsoid.
linesOf := null;
linesOf = (rows, bound, weights, used) -> (
    level := #rows - 1 - #weights;
    if level == 0 then return {prepend(0, weights)};
    (before, corner) := (minorOf(rows, level), rows#level#level);
    radius := wholeRoot(before * (corner * bound - used));
    offset := pairing(drop(rows#level, level + 1), weights);
    flatten for weight from -((radius + offset) // corner) to (radius - offset) // corner list
        linesOf(rows, bound, prepend(weight, weights),
            (before * used + (corner * weight + offset)^2) // corner));

-- The classes of square -2 on a line; if all are, those nearest to the start.
rootsOn := (dot, base, along, start) -> (
    (qa, qb, qc) := (dot(along, along), dot(base, along), dot(base, base) + 2);
    tried := if qa != 0 then apply({1, -1}, s -> floorOf(s * wholeRoot(qb^2 - qa * qc) - qb, qa))
        else if qb != 0 then {floorOf(-qc, 2 * qb)}
        else apply({-1, 0, 1}, s -> s - floorOf(dot(base, start), dot(along, start)));
    apply(select(tried, s -> qa * s^2 + 2 * qb * s + qc == 0), s -> base + s * along));

-- The first root whose mirror the segment meets, of those negative on the goal.
firstWall := null;
firstWall = (form, ample, start, finish, goal) -> (
    dot := (one, other) -> pairing(one, dualOf(form, other));
    (mixed, near, far) := (dot(start, finish), dot(start, start), dot(finish, finish));
    if mixed^2 > 64 * near * far then (
        middle := primitiveOf(wholeRoot(far) * start + wholeRoot(near) * finish);
        found := firstWall(form, ample, start, middle, goal);
        return if found === null then firstWall(form, ample, middle, finish, goal) else found);
    -- This form is positive definite, and at most 2 * mixed on the roots that matter.
    (front, back) := (dualOf(form, start), dualOf(form, finish));
    majorant := apply(#form, i -> front#i * back + back#i * front - mixed * form#i);
    vectors := reducedBasis majorant;
    met := flatten apply(linesOf(triangleOf(majorant, vectors), 2 * mixed, {}, 0),
        weights -> rootsOn(dot, moved(weights, vectors), vectors#0, start));
    met = select(met, own -> dot(ample, own) > 0 and dot(own, goal) < 0 and dot(own, finish) <= 0);
    if #met > 0 then
        last min apply(met, own -> {dot(ample, own) / (-dot(own, goal)), dot(ample, own), own}));

latticeValue := lattice -> divisor -> (
    (form, ample, curves, listedDegree, polyhedral, mostSteps) := toSequence lattice;
    for count from 1 to mostSteps do (
        covector := dualOf(form, divisor);
        (level, square) := (pairing(covector, ample), pairing(covector, divisor));
        if level <= 0 then return if all(divisor, entry -> entry == 0) then 1 else 0;
        fixed := position(curves, curve -> pairing(covector, curve) < 0);
        if fixed =!= null then (
            divisor = divisor + (pairing(covector, curves#fixed) // 2) * curves#fixed;
            continue);
        -- By the Hodge index theorem, no curve beyond the listed ones is in the way of these.
        isNear := level <= listedDegree or 2 * level^2 <= listedDegree^2 * abs square;
        finish := if square > 0 then divisor else max(-square, 1) * ample + level * divisor;
        unlisted := if not (polyhedral or isNear) then
            firstWall(form, ample, ample, primitiveOf finish, divisor);
        if unlisted === null then
            return if square > 0 then square // 2 + 2
                else if square == 0 then abs gcd divisor + 1 else 0;
        curves = append(curves, unlisted));
    null);
