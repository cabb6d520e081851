import { createBrowserRouter, Navigate } from 'react-router';
import { StreamPage } from './audit/stream-page';
import { LoginPage } from './session/login-page';
import { RequireSession } from './session/require-session';
import { CrashPage, NotFoundPage } from './shell/dead-ends';
import { StreamListPage } from './streams/stream-list-page';

export const router = createBrowserRouter([
  {
    errorElement: <CrashPage />,
    children: [
      { path: 'login', element: <LoginPage /> },
      {
        element: <RequireSession />,
        children: [
          { index: true, element: <Navigate to="/streams" replace /> },
          { path: 'streams', element: <StreamListPage /> },
          { path: 'streams/:group/:stream', element: <StreamPage /> },
          { path: '*', element: <NotFoundPage /> },
        ],
      },
    ],
  },
]);
