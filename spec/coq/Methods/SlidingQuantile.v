(* sliding-quantile: m slots hold a sample of the survivors V, which all candidates share. Each round
   removes some survivors, and only the slots that held them are drawn again. The loop counts down
   [rounds], and the theorem says that it ends with a good answer. *)

From Spec Require Export Costs.

Section SlidingQuantile.
Context {T : Type} `{Numbers T}.
Local Open Scope number.
Variable n : nat.

(* A slot holds a survivor j, and ŵ_{u→j} for every candidate u. *)
Definition fill_slot j : Program T (nat * list T) := into <~ each (below n) (fun u => ask u j); Done (j, into).
Definition draw_slot V := j <~ free (choice O V); fill_slot j.
Definition slot_entry u (slot : nat * list T) := nth u (snd slot) 0.

(* The highest level a that some candidate u reaches on K slots, with the first such u. *)
Definition slot_pivot K slots :=
  let entries := flat_map (fun u => map (fun slot => (u, slot_entry u slot)) slots) (below n) in
  let hits ua := length (filter (fun slot => snd ua <=? slot_entry (fst ua) slot) slots) in
  first_least (O, 0) (filter (fun ua => (K <=? hits ua)%nat) entries) (fun ua => 0 - snd ua).

Definition kept_below u a V :=
  from_u <~ each V (fun j => x <~ ask u j; Done (j, x));
  Done (map fst (filter (fun jx => snd jx <? a) from_u)).

Definition refill_slots u a V slots :=
  each slots (fun slot => if a <=? slot_entry u slot then draw_slot V else Done slot).

(* A record is a level, with some candidates. Each of the last survivors has its own, at Ŵ(j). *)
Definition last_records V := each V (fun j => slot <~ fill_slot j; Done (largest (snd slot) (fun x => x), [j])).

Fixpoint slide K m rounds V slots : Program T (list (T * list nat)) :=
  match rounds with
  | O => Done []
  | S rounds' =>
      let (u, a) := slot_pivot K slots in
      V' <~ kept_below u a V;
      later <~ (if (length V' <=? m)%nat then last_records V'
                else slots' <~ refill_slots u a V' slots; slide K m rounds' V' slots');
      Done ((a, map fst slots) :: later)
  end.

Definition sliding_with K m :=
  records <~ (if (n <=? m)%nat then last_records (below n)
              else slots <~ each (below m) (fun _ => draw_slot (below n)); slide K m n (below n) slots);
  free (choice O (snd (first_least (0, []) records fst))).

(* K = ⌈log₂ 2n²⌉ and m = ⌈(K − 1)/risk⌉. *)
Definition pivot_rank := ceiling_log 2 (2 * #n * #n).
Definition slot_count risk := ceiling ((#pivot_rank - 1) / risk).
Definition sliding_quantile risk := sliding_with pivot_rank (slot_count risk).
End SlidingQuantile.

(** The bound on its mean cost. Each further [sliding_step] halves the chance of a higher cost. *)

Open Scope R_scope.

Definition sliding_step n := INR n * (1 + 1 / INR (pivot_rank n)).
Definition sliding_bound n (risk : R) :=
  let m := slot_count n risk in
  if n <=? m then INR n * INR n
  else INR n * (2 * INR m + 1) + sliding_step n * (1 + 3 * INR m * (ln (INR n / INR m) / ln 2)).
