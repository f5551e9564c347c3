// Real SDKs, each making one call to the server at `url`, with a dummy key and no retries or telemetry.
// Those with a time limit of their own take it as a second argument, in milliseconds.
import dns from 'node:dns';
import { Socket } from 'node:net';
import { newest } from './newest.mjs';

export const KEY = 'k3y-of-the-server';
export const REFUSAL = 'The service refuses that key';

/** Answers in the shapes that the SDKs parse. */
export const refusing = (status) => (req, res) => {
  const error = { message: REFUSAL, type: 'invalid_request_error', code: 'bad_key' };
  const own = req.url.startsWith('/flat')
    ? { object: 'error', code: 'unauthorized', error: REFUSAL }
    : { error };
  res.writeHead(status, {
    'Content-Type': 'application/json',
    'X-Request-Id': 'their-id',
    'Request-Id': 'their-id',
  });
  res.end(JSON.stringify({ ...own, message: REFUSAL, Message: REFUSAL, ErrorCode: 10, errors: [error] }));
};

/** Fails every connection and lookup that is not for loopback. Gives the list of those that were tried. */
export function guardConnections() {
  const refused = [];
  const allow = (host = 'localhost') => {
    if (host === '127.0.0.1') return;
    refused.push(host);
    throw new Error(`A test tried to reach ${host}`);
  };
  const [{ connect }, { lookup }] = [Socket.prototype, dns];
  Socket.prototype.connect = function (...args) {
    const [first, second] = args.flat();
    allow(typeof first === 'object' ? first.host : second);
    return connect.apply(this, args);
  };
  dns.lookup = (host, ...rest) => (allow(host), lookup(host, ...rest));
  return refused;
}

const portOf = (url) => Number(new URL(url).port);
const load = async (name) => {
  const module = await import(name);
  return module.default?.default ?? module.default ?? module;
};

export const SDKS = {
  Gemini: async (baseUrl, timeout) =>
    new (await import('@google/genai')).GoogleGenAI({
      apiKey: KEY,
      httpOptions: { baseUrl, timeout },
    }).models.generateContent({ model: 'm', contents: 'hi' }),
  Postmark: async (url, ms) =>
    new (await import('postmark')).ServerClient(KEY, {
      useHttps: false,
      requestHost: new URL(url).host,
      ...(ms && { timeout: ms / 1000 }),
    }).getServer(),
  Algolia: async (url, ms) =>
    (await import('algoliasearch'))
      .algoliasearch('app', KEY, {
        hosts: [{ url: new URL(url).host, accept: 'readWrite', protocol: 'http' }],
        ...(ms && { timeouts: { connect: ms, read: ms, write: ms } }),
      })
      .listIndices(),
  Mailgun: async (url, timeout) =>
    new (await load('mailgun.js'))(FormData)
      .client({ username: 'api', key: KEY, url: `${url}/flat`, timeout })
      .domains.list(),
  Clerk: async (apiUrl) =>
    (await import('@clerk/backend'))
      .createClerkClient({ secretKey: KEY, apiUrl, telemetry: { disabled: true } })
      .users.getUser('u'),
  Stripe: async (url, timeout) =>
    new (await load('stripe'))(KEY, {
      host: '127.0.0.1',
      port: portOf(url),
      protocol: 'http',
      telemetry: false,
      maxNetworkRetries: 0,
      timeout,
    }).customers.list(),
  Octokit: async (baseUrl) =>
    (await import('@octokit/request')).request('GET /user', { baseUrl, headers: { authorization: KEY } }),
  Groq: async (baseURL, timeout) =>
    new (await load('groq-sdk'))({ baseURL, timeout, apiKey: KEY, maxRetries: 0 }).models.list(),
  Mistral: async (serverURL, timeoutMs) =>
    new (await import('@mistralai/mistralai')).Mistral({ serverURL, timeoutMs, apiKey: KEY }).models.list(),
  Notion: async (url, timeoutMs) =>
    new (await import('@notionhq/client')).Client({
      baseUrl: `${url}/flat`,
      auth: KEY,
      logger() {},
      retry: false,
      timeoutMs,
    }).users.me({}),
  Slack: async (url, timeout) =>
    new (await import('@slack/web-api')).WebClient(KEY, {
      slackApiUrl: `${url}/`,
      retryConfig: { retries: 0 },
      logLevel: 'error',
      timeout,
    }).auth.test(),
  async SendGrid(url, timeout) {
    const mail = new (await load('@sendgrid/mail')).MailService();
    mail.setApiKey(`SG.${KEY}`);
    mail.client.setDefaultRequest('baseUrl', url);
    if (timeout) mail.setTimeout(timeout);
    return mail.send({ to: 'a@example.com', from: 'b@example.com', subject: 's', text: 't' });
  },
  Replicate: async (baseUrl) => new (await load('replicate'))({ baseUrl, auth: KEY }).predictions.cancel('p'),
  Ollama: async (url) =>
    new (await import('ollama')).Ollama({ host: `${url}/flat`, headers: { authorization: KEY } }).list(),
  Meilisearch: async (host, timeout) =>
    new (await import('meilisearch')).Meilisearch({ host, timeout, apiKey: KEY }).getIndexes(),
  wretch: async (url) => (await load('wretch'))(url).auth(KEY).get().json(),
  'graphql-request': async (url) =>
    (await import('graphql-request')).request(url, '{ a }', { key: KEY }, { authorization: KEY }),
  OpenAI: async (baseURL, timeout) =>
    new (await load('openai'))({ baseURL, timeout, apiKey: KEY, maxRetries: 0 }).models.list(),
  /** `more` has other options of the client and of the call. */
  async S3(endpoint, requestTimeout, { abortSignal, ...more } = {}) {
    const { S3Client, HeadObjectCommand } = await import('@aws-sdk/client-s3');
    const credentials = { accessKeyId: 'id', secretAccessKey: KEY };
    const client = new S3Client({
      endpoint,
      credentials,
      region: 'r',
      forcePathStyle: true,
      maxAttempts: 1,
      defaultsMode: 'standard',
      requestHandler: { requestTimeout, throwOnRequestTimeout: true },
      ...more,
    });
    return client.send(new HeadObjectCommand({ Bucket: 'bucket', Key: 'file' }), { abortSignal });
  },
  'AI SDK': async (baseURL, timeout) =>
    (await import('ai')).generateText({
      model: (await import('@ai-sdk/openai')).createOpenAI({ baseURL, apiKey: KEY })('m'),
      prompt: 'hi',
      timeout,
      maxRetries: 0,
    }),
};

/** Chosen after the general signs were written. */
export const MORE_SDKS = {
  Anthropic: async (baseURL, timeout) =>
    new (await load('@anthropic-ai/sdk'))({ baseURL, timeout, apiKey: KEY, maxRetries: 0 }).models.list(),
  async Twilio(url, timeout) {
    const client = (await load('twilio'))('AC0', KEY, { timeout });
    client.api.baseUrl = url;
    return client.messages.list();
  },
  Supabase: async (url) => {
    throw (await new (await import('@supabase/storage-js')).StorageClient(url, { apikey: KEY }).listBuckets())
      .error;
  },
  Elasticsearch: async (node, requestTimeout) =>
    new (await import('@elastic/elasticsearch')).Client({
      node,
      auth: { apiKey: KEY },
      requestTimeout,
      maxRetries: 0,
    }).info(),
  Cohere: async (environment, ms) =>
    new (await import('cohere-ai')).CohereClient({ environment, token: KEY }).models.list(
      {},
      { maxRetries: 0, timeoutInSeconds: ms && ms / 1000 },
    ),
  Pinecone: async (controllerHostUrl) =>
    new (await import('@pinecone-database/pinecone')).Pinecone({
      controllerHostUrl,
      apiKey: KEY,
      maxRetries: 0,
    }).listIndexes(),
  Contentful: async (url, timeout = 30_000) =>
    (await import('contentful'))
      .createClient({
        space: 's',
        accessToken: KEY,
        host: new URL(url).host,
        insecure: true,
        retryOnError: false,
        timeout,
      })
      .getEntries(),
  Sanity: async (apiHost, timeout) =>
    (await import('@sanity/client'))
      .createClient({
        apiHost,
        projectId: 'p',
        dataset: 'd',
        token: KEY,
        useProjectHostname: false,
        useCdn: false,
        timeout,
        apiVersion: '2024-01-01',
        maxRetries: 0,
      })
      .fetch('*'),
  Airtable: async (endpointUrl, requestTimeout) =>
    new (await load('airtable'))({ endpointUrl, requestTimeout, apiKey: KEY }).base('b')('t').find('r'),
  Typesense: async (url, ms) =>
    new (await import('typesense')).Client({
      nodes: [{ url }],
      apiKey: KEY,
      numRetries: 0,
      connectionTimeoutSeconds: ms && ms / 1000,
      retryIntervalSeconds: 0,
      logLevel: 'silent',
    })
      .collections()
      .retrieve(),
  Qdrant: async (url, timeout) =>
    new (await import('@qdrant/js-client-rest')).QdrantClient({
      url,
      checkCompatibility: false,
      timeout,
    }).getCollections(),
  ofetch: async (url, timeout) =>
    (await import('ofetch')).ofetch(url, { retry: 0, timeout, headers: { authorization: KEY } }),
  gaxios: async (url, timeout) =>
    (await import('gaxios')).request({ url, timeout, params: { key: KEY }, noProxy: ['127.0.0.1'] }),
  async Azure(url, timeout) {
    const azure = await import('@azure/core-rest-pipeline');
    const request = azure.createPipelineRequest({
      url: `${url}/?sig=${KEY}`,
      timeout,
      allowInsecureConnection: true,
    });
    const response = await azure.createEmptyPipeline().sendRequest(azure.createDefaultHttpClient(), request);
    // The pipeline returns any response, and each of Azure's SDKs then throws it like this.
    throw new azure.RestError(REFUSAL, { statusCode: response.status, request, response });
  },
};

/** The SDKs that cannot run here, each with the reason. */
export const SKIPPED_SDKS = {
  ...(!newest &&
    parseInt(process.versions.node) >= 26 && {
      Qdrant:
        "version 1.18 gives Node's fetch an agent that Node 26 refuses, so only the newest version runs there",
    }),
};
for (const name of Object.keys(SKIPPED_SDKS)) delete MORE_SDKS[name];

// It is 100 MB, so only the package of the newest libraries has it.
if (newest) MORE_SDKS['AWS SDK 2'] = callAws2;

async function callAws2(endpoint, timeout) {
  process.env.AWS_SDK_JS_SUPPRESS_MAINTENANCE_MODE_MESSAGE = '1';
  const { DynamoDB } = await load('aws-sdk');
  const credentials = { accessKeyId: 'id', secretAccessKey: KEY };
  return new DynamoDB({ endpoint, credentials, region: 'r', maxRetries: 0, httpOptions: { timeout } })
    .listTables()
    .promise();
}
