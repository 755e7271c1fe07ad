import { chromium } from 'playwright-core';
import { afterAll, onTestFinished } from 'vitest';
import { findTool, needs } from '../support/needs.ts';

const QUIET = ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update'];
export const PATIENT = { timeout: 60_000 };

/** Gives a function that opens a page, in one browser for the whole file. `problems` gathers what should never happen. */
export function usePages() {
  let browser;
  afterAll(() => browser?.close());
  return async (context, url, options = {}) => {
    needs(context, { tools: ['chromium'] });
    browser ??= await chromium.launch({ executablePath: findTool('chromium'), args: QUIET });
    const page = await browser.newPage({ viewport: { width: 1280, height: 1200 }, ...options });
    onTestFinished(() => page.close());
    page.setDefaultTimeout(PATIENT.timeout);
    const problems = [];
    page.on('pageerror', (error) => problems.push(error.message));
    page.on('console', (message) => /Content.Security/.test(message.text()) && problems.push(message.text()));
    page.on('request', (request) => request.url().startsWith(url) || problems.push(request.url()));
    await page.goto(url);
    return { page, problems };
  };
}

export const attributes = (page, selector, name) =>
  page.locator(selector).evaluateAll((elements, key) => elements.map((element) => element.getAttribute(key)), name);

/** How many of a plot's pixels have one of the theme's colours. */
export const pixelsOf = (page, plot, colour) =>
  page.locator(`${plot} canvas`).evaluate((canvas, name) => {
    const hex = getComputedStyle(canvas).getPropertyValue(`--${name}`).trim();
    const rgb = [1, 3, 5].map((at) => Number.parseInt(hex.slice(at, at + 2), 16));
    const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
    let count = 0;
    for (let at = 0; at < data.length; at += 4) {
      if (data[at + 3] > 128 && rgb.every((value, channel) => Math.abs(data[at + channel] - value) < 4)) count++;
    }
    return count;
  }, colour);
