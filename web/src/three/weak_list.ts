/** A list that does not keep its items alive. */
export class WeakList<T extends object> {
  private references: WeakRef<T>[] = [];
  private pruneAt = 16;

  add<Item extends T>(item: Item): Item {
    if (this.references.length >= this.pruneAt) {
      this.references = this.references.filter((reference) => reference.deref());
      this.pruneAt = 2 * this.references.length + 16;
    }
    this.references.push(new WeakRef(item));
    return item;
  }

  /** Empties the list, and returns the items that are left. */
  drain(): T[] {
    return this.references.splice(0).flatMap((reference) => reference.deref() ?? []);
  }
}
