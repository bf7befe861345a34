(* A K3 lattice is {form, ample class, (-2)-curves up to a degree, that degree, whether those are
   all, most steps}. Fixed curves are subtracted until the class is nef. *)

BeginPackage["Moriscope`"];
Begin["`Private`"];

primitive[divisor_] := divisor / Apply[GCD, divisor];

minor[rows_, size_] := If[size == 0, 1, rows[[size, size]]];

wholeRoot[value_] := If[value <= 0, 0, Module[{guess = 2^(Quotient[IntegerLength[value, 2], 2] + 1)},
  While[guess^2 > value, guess = Quotient[guess + Quotient[value, guess], 2]];
  guess]];

(* A positive definite form in a basis, after Bareiss elimination. *)
triangle[gram_, basis_] := Module[{rows = basis . gram . Transpose[basis], k},
  For[k = 1, k < Length[gram], k++,
    rows = Join[Take[rows, k],
      Map[(rows[[k, k]] # - #[[k]] rows[[k]]) / minor[rows, k - 1] &, Drop[rows, k]]]];
  rows];

(* An LLL basis. *)
reduced[gram_] := Module[{basis = IdentityMatrix[Length[gram]], place = 2, rows, shares, times, k},
  While[place <= Length[gram],
    rows = triangle[gram, basis];
    shares = Transpose[rows][[place]];
    For[k = place - 1, k >= 1, k--,
      times = Quotient[2 shares[[k]] + rows[[k, k]], 2 rows[[k, k]]];
      basis = Join[Take[basis, place - 1], {basis[[place]] - times basis[[k]]},
        Drop[basis, place]];
      shares = shares - times Transpose[rows][[k]]];
    If[4 (rows[[place, place]] minor[rows, place - 2] + shares[[place - 1]]^2) >=
        3 minor[rows, place - 1]^2,
      place++,
      basis = Join[Take[basis, place - 2], {basis[[place]], basis[[place - 1]]}, Drop[basis, place]];
      place = Max[place - 1, 2]]];
  basis];

(* The weights of one point on each line along the first basis vector that meets an ellipsoid. *)
lines[rows_, bound_, weights_, used_] :=
  Module[{level = Length[rows] - Length[weights], before, pivot, radius, offset},
    If[level == 1, {Prepend[weights, 0]},
      before = minor[rows, level - 1];
      pivot = rows[[level, level]];
      radius = wholeRoot[before (pivot bound - used)];
      offset = Drop[rows[[level]], level - 1] . Prepend[weights, 0];
      Fold[Join[#1,
          lines[rows, bound, Prepend[weights, #2], (before used + (pivot #2 + offset)^2) / pivot]] &,
        {}, Range[-Quotient[radius + offset, pivot], Quotient[radius - offset, pivot]]]]];

(* The classes of square -2 on a line; if all are, those nearest to the start. *)
roots[form_, base_, step_, start_] :=
  Module[{a = step . form . step, b = base . form . step, c = base . form . base + 2, root,
      tried},
    root = wholeRoot[b^2 - a c];
    tried = Which[
      a != 0, {Quotient[root - b, a], Quotient[-root - b, a]},
      b != 0, {Quotient[-c, 2 b]},
      True, {-1, 0, 1} - Quotient[base . form . start, step . form . start]];
    Map[base + # step &, Select[tried, a #^2 + 2 b # + c == 0 &]]];

(* The first root whose mirror the segment meets, of those negative on the goal. *)
firstWall[form_, ample_, start_, end_, goal_] :=
  Module[{mixed = start . form . end, near = start . form . start, far = end . form . end,
      middle, majorant, basis, met},
    If[mixed^2 > 64 near far,
      middle = primitive[wholeRoot[far] start + wholeRoot[near] end];
      met = firstWall[form, ample, start, middle, goal];
      If[met === {}, firstWall[form, ample, middle, end, goal], met],
      (* This form is positive definite, and at most 2 mixed on the roots that matter. *)
      majorant = Map[# (form . end) &, form . start];
      majorant = majorant + Transpose[majorant] - mixed form;
      basis = reduced[majorant];
      met = Fold[Join[#1, roots[form, #2 . basis, First[basis], start]] &, {},
        lines[triangle[majorant, basis], 2 mixed, {}, 0]];
      met = Select[met, # . form . ample > 0 && # . form . goal < 0 && # . form . end <= 0 &];
      met = Sort[Map[{-(# . form . ample) / (# . form . goal), # . form . ample, #} &, met]];
      If[met === {}, {}, {Last[First[met]]}]]];

latticeValue[{form_, ample_, listedCurves_, degree_, polyhedral_, mostSteps_}, start_] :=
  Module[{divisor = start, curves = listedCurves, count = 0, value = None, dual, level, square,
      found},
    While[value === None && count++ < mostSteps,
      dual = form . divisor;
      level = dual . ample;
      square = dual . divisor;
      Which[
        level <= 0, value = If[Union[divisor] === {0}, 1, 0],
        (found = firstOf[curves, dual . # < 0 &]) =!= {},
          divisor = divisor + Quotient[dual . First[found], 2] First[found],
        (* By the Hodge index theorem, only a far class can need a curve beyond the listed ones. *)
        ! polyhedral && level > degree && 2 level^2 > degree^2 Abs[square] &&
            (found = firstWall[form, ample, ample, primitive[
              If[square > 0, divisor, Max[-square, 1] ample + level divisor]], divisor]) =!= {},
          curves = Join[curves, found],
        True, value = Which[square > 0, square / 2 + 2, square == 0, Apply[GCD, divisor] + 1,
          True, 0]]];
    value];

End[];
EndPackage[];
