export type Place = readonly [xPx: number, yPx: number];

export interface GestureHandlers {
  /** The pointer is at `to`, with its button held since `from` if that is given. */
  point(to: Place | undefined, from?: Place): void;
  select(from: Place, to: Place): void;
  tap(place: Place): void;
}

/** A shorter movement is a tap. */
const DRAG_PX = 8;

/** Turns the events of a mouse, a pen or a finger on an element into pointing, tapping and dragging. */
export function watchGestures(element: HTMLElement, { point, select, tap }: GestureHandlers): void {
  let start: Place | undefined;
  const placeOf = ({ clientX, clientY }: PointerEvent): Place => {
    const { left, top } = element.getBoundingClientRect();
    return [clientX - left, clientY - top];
  };
  const dragStart = ([xPx]: Place) => (start && Math.abs(xPx - start[0]) >= DRAG_PX ? start : undefined);

  element.onpointerdown = (event) => {
    if (event.button !== 0) return;
    start = placeOf(event);
    // A live plot replaces what is inside the element, and with it the target of a touch.
    element.setPointerCapture(event.pointerId);
    point(start);
  };
  element.onpointermove = (event) => point(placeOf(event), dragStart(placeOf(event)));
  element.onpointerup = (event) => {
    const [end, from] = [placeOf(event), dragStart(placeOf(event))];
    if (from) select(from, end);
    else if (start) tap(end);
    start = undefined;
    point(end);
  };
  element.onpointercancel = element.onblur = () => {
    start = undefined;
    point(undefined);
  };
  // A finger leaves as soon as it lifts, and what it touched should stay readable.
  element.onpointerleave = ({ pointerType }) => pointerType === 'touch' || point(undefined);
}
