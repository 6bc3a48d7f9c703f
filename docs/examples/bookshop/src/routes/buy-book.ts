import type { Request, Response } from 'express';
import type { Checkout } from '../checkout.js';
import type { RequestInfo, Route } from '../ports.js';

type WithCheckout = <R>(
  values: { request: RequestInfo },
  use: (checkout: Checkout) => Promise<R>,
) => Promise<R>;

export class BuyBook implements Route {
  readonly method = 'post';
  readonly path = '/books/:id/buy';

  constructor(private readonly withCheckout: WithCheckout) {}

  async handle(request: Request, response: Response): Promise<void> {
    const id = request.get('x-request-id') ?? crypto.randomUUID();
    const receipt = await this.withCheckout({ request: { id } }, (checkout) =>
      checkout.buy(String(request.params['id'])),
    );
    response.status(receipt ? 200 : 404).json(receipt ?? { error: 'no such book' });
  }
}
