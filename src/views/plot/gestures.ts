// Turns mouse, pen and touch events on a plot into pointing, tapping and dragging.
import type { Pixel } from './spec.ts';

interface GestureHandlers {
  /** The pointer is at `to`, with its button held since `from` if that is given. */
  point(to: Pixel | undefined, from?: Pixel): void;
  select(from: Pixel, to: Pixel): void;
  tap(place: Pixel): void;
}

/** A shorter movement is a tap. */
const DRAG_PX = 8;

/** Turns the events of a mouse, a pen or a finger on an element into pointing, tapping and dragging. */
export function watchGestures(element: HTMLElement, { point, select, tap }: GestureHandlers): void {
  let start: Pixel | undefined;
  const pixelOf = ({ clientX, clientY }: PointerEvent): Pixel => {
    const { left, top } = element.getBoundingClientRect();
    return [clientX - left, clientY - top];
  };
  const dragStart = ([xPx]: Pixel) => (start && Math.abs(xPx - start[0]) >= DRAG_PX ? start : undefined);

  element.onpointerdown = (event) => {
    if (event.button !== 0) return;
    start = pixelOf(event);
    // A live plot replaces what is inside the element, and with it the target of a touch.
    element.setPointerCapture(event.pointerId);
    point(start);
  };
  element.onpointermove = (event) => point(pixelOf(event), dragStart(pixelOf(event)));
  element.onpointerup = (event) => {
    const [end, from] = [pixelOf(event), dragStart(pixelOf(event))];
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
